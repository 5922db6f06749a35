package dev.sediment.integration.monitoring;

import static dev.sediment.integration.monitoring.Shipped.find;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.monitoring.Shipped.Alert;
import dev.sediment.integration.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The shipped alert rules, against their own unit tests and the manual. */
class AlertRulesIT {

  @Test
  void promtoolAcceptsTheRulesAndPassesTheirTests() throws Exception {
    Program.assumeInstalled("promtool");
    Program.run("promtool", "check", "config", Shipped.SCRAPE_CONFIG);
    assertThat(Program.run("promtool", "check", "rules", Shipped.RULES))
        .contains("  SUCCESS: " + names().size() + " rules found");
    Program.run("promtool", "test", "rules", Shipped.RULE_TESTS);
  }

  @Test
  void eachAlertHasACaseThatFiresAndOneThatMustNot() throws IOException {
    String tests = Files.readString(Shipped.RULE_TESTS);
    assertThat(find("alertname: (?<it>\\w+)\\s+eval_time: \\w+\\s+exp_alerts:\\s+- ", tests))
        .as("alerts that fire in a test")
        .hasSameElementsAs(names());
    assertThat(find("alertname: (?<it>\\w+),\\s+eval_time: \\w+,\\s+exp_alerts: \\[]", tests))
        .as("alerts that must not fire in a test")
        .hasSameElementsAs(names());
  }

  @Test
  void eachAlertLinksToItsOwnSectionOfTheManualWhichGivesItsSeverity() throws IOException {
    String manual = Shipped.manualSection("Alerts");
    assertThat(find("(?m)^### (?<it>.*)", manual)).containsExactlyElementsOf(names());
    for (Alert alert : Shipped.alerts()) {
      assertThat(alert.field("summary")).isNotBlank();
      assertThat(alert.field("runbook_url"))
          .isEqualTo("docs/monitoring.md#" + alert.name().toLowerCase(Locale.ROOT));
      assertThat(find("### " + alert.name() + "\\s+\\*\\*(?<it>Critical|Warning)\\.", manual))
          .as("the severity of %s in the manual", alert.name())
          .singleElement()
          .asString()
          .isEqualToIgnoringCase(alert.field("severity"));
    }
  }

  private static List<String> names() throws IOException {
    List<String> names = Shipped.alerts().stream().map(Alert::name).toList();
    assertThat(names).isNotEmpty();
    return names;
  }
}
