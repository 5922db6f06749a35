package dev.sediment.query.http;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.BoundingBox;
import dev.sediment.query.AirRoutesFiles;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.Warning;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** The console, as a person uses it. */
class ConsoleTest extends ConsoleTestBase {

  @Test
  void opensOnTheSchemaAndShowsWhatIsAmiss() {
    writeShop();
    open(OPTIONS);
    assertThat(page.locator("#schema-summary")).hasText("49 entities, 64 relationships");
    Assertions.assertThat(labels("#schema-picture", "node"))
        .containsExactly("order\n30", "customer\n10", "product\n6", "category\n2", "warehouse\n1");
    Assertions.assertThat(labels("#schema-picture", "edge"))
        .containsExactly("INCLUDES\n29", "PLACED_BY\n27", "IN\n6", "KNOWS  1", "REFERRED  1");
    assertThat(page.locator("#findings"))
        .hasText("34 relationships hidden because an end is missing");
    screenshots("console-shop");
    narrowScreenshot("console-shop");

    page.locator("#relationship-types [value=IN]").click();
    assertThat(summary()).hasText("8 entities, 6 relationships");
    Assertions.assertThat(labels("#graph", "edge")).containsOnly("IN");
    page.goBack();
    assertThat(page.locator("#schema-picture")).isVisible();
    clickInPicture("customer");
    assertThat(summary()).hasText("10 entities, 2 relationships");
    assertThat(details().locator("dl > *")).hasText(new String[] {"city", "null or string"});
    assertThat(page.locator("#cypher")).hasValue("MATCH (n:customer) RETURN n LIMIT 50");

    narrowScreenshot("console-type");

    page.locator("#to-schema").click();
    page.getByText("See why").click();
    assertThat(page.locator("#dangling-types summary"))
        .hasText(
            new String[] {
              "SHIPS_FROMall 30“to” is missing in 30",
              "PLACED_BY3 of 30“to” is missing in 3",
              "INCLUDES1 of 30“from” is missing in 1"
            });
    assertThat(page.locator("#dangling-types details").last().locator("td"))
        .hasText(new String[] {"missing", "INCLUDES", "product:0", "line:0", "quantity 1"});
    assertThat(page.locator("#example-ids li").last()).hasText("warehousewarehouse:1");
    screenshots("console-dangling");
    narrowScreenshot("console-dangling");
  }

  @Test
  void listsEveryOneOfAHundredTypes() {
    for (int i = 0; i < 100; i++) {
      write(
          "{'id':'e%d','type':'table_%d'}".formatted(i, i),
          "{'from':'e%d','type':'REFERS_%d','to':'e%d'}".formatted(i, i, i < 90 ? i / 4 : -1));
    }
    open(OPTIONS);
    assertThat(page.locator("#entity-types button")).hasCount(100);
    Assertions.assertThat(labels("#schema-picture", "node")).hasSize(100);
    screenshots("console-hundred");
    page.locator("#type-filter").fill("LE_99");
    page.locator("#entity-types button").click();
    assertThat(details().locator("h2")).hasText("e99");
  }

  @Test
  void showsLessOfASchemaThatPassesALimit() {
    for (int i = 0; i < 40; i++) {
      write("{'id':'e%d','type':'wide','properties':{'%s%d':1}}".formatted(i, "n".repeat(1000), i));
    }
    open(OPTIONS.withLimits(LIMITS.withResultBytes(20_000)));
    assertThat(page.locator("#schema-note")).containsText("The properties are left out");
    assertThat(page.locator("#entity-types button")).hasText("wide40");

    for (int i = 0; i < 40; i++) {
      write("{'id':'e%d','type':'%s%d'}".formatted(i, "t".repeat(1000), i));
    }
    button("Refresh").click();
    assertThat(page.locator("#schema-note")).containsText("only the types of the first");
    assertThat(page.locator("#relationship-types")).hasText("Not read");
    page.locator("#entity-types button").first().click();
    assertThat(summary()).hasText("1 entity, 0 relationships");
  }

  @Test
  void searchesAnyTextAndPrefersAPathAlongTheArrows() {
    write(
        "{'id':'1','type':'port','name':'Sydney','properties':{'land':'Australia','gates':[1]}}",
        "{'id':'2','type':'port','name':'Bergstrom','properties':{'code':'AUS','city':'Austin'}}",
        "{'id':'3','type':'port','name':'Straße','properties':{'near':'Klausen','open':true}}",
        "{'from':'1','type':'BACK','to':'2'}",
        "{'from':'2','type':'FIRST','to':'3'}",
        "{'from':'3','type':'SECOND','to':'1'}");
    open(OPTIONS);
    run("Search", "aus");
    assertThat(summary()).hasText("3 entities, 3 relationships · found by a scan");
    assertThat(details().locator("h2")).hasText("Bergstrom");
    assertThat(page.locator("#table table").first().locator("button"))
        .hasText(new String[] {"2", "1", "3"});
    run("Search", " STRASSE ");
    assertThat(details().locator("h2")).hasText("Straße");

    run("Path", "austin");
    page.locator("#path-to").fill("Sydney");
    button("Run").click();
    assertThat(summary()).hasText("3 entities, 2 relationships");
    Assertions.assertThat(labels("#graph", "edge")).containsExactly("FIRST", "SECOND");
    page.locator("#path-type").fill("BACK");
    button("Run").click();
    assertThat(summary()).containsText("1 relationship · no path follows the arrows");

    run("openCypher", "MATCH p = ({id: '2'})<-[r:BACK]-() RETURN p, r");
    assertThat(page.locator("#table td")).hasText(new String[] {"2 ←BACK– 1", "1 –BACK→ 2"});
  }

  @Test
  void downloadsWholeResultsWithTextAsTextAndEveryDigit() throws IOException {
    write(
        "{'id':'-a','type':'t','properties':{'big':123456789012345678901234567890,'=x':0.10,"
            + "'type':'café','list':['=1']}}");
    open(OPTIONS);
    run("Search", "-a");
    Assertions.assertThat(download("CSV"))
        .isEqualTo(
            """
            \uFEFF"id","type","big","'=x","properties.type","list"\r
            "'-a","t",123456789012345678901234567890,0.10,"café","[""=1""]"\r
            """);
    Assertions.assertThat(download("JSON")).contains("123456789012345678901234567890", "0.10");

    run(
        "openCypher",
        "UNWIND ['=1+1', ' @a', '+1', '\\t', 'a,\"b\\n', -9007199254740993, null] AS v RETURN v");
    Assertions.assertThat(download("CSV"))
        .isEqualTo(
            """
            "v"\r
            "'=1+1"\r
            "' @a"\r
            "'+1"\r
            "'\t"\r
            "a,""b
            "\r
            -9007199254740993\r
            ""\r
            """);
    run("openCypher", "UNWIND range(1, 1001) AS n RETURN n, '=n' AS text");
    Assertions.assertThat(Client.JSON.readTree(download("JSON")).at("/rows/1000"))
        .hasToString("[1001,\"=n\"]");
    run("Gremlin", "g.V().project('n', 'm').by(label).by(constant(1))");
    Assertions.assertThat(download("CSV")).isEqualTo("\"n\",\"m\"\r\n\"t\",1\r\n");
  }

  @Test
  void searchesExpandsAHubAndFindsAPath() {
    writeStar(60);
    write("{'id':'..','type':'db','name':'Main'}", "{'from':'leaf7','type':'USES','to':'..'}");
    open(OPTIONS);
    run("Search", "leaf");
    assertThat(summary()).hasText("50 entities, 0 relationships");
    button("Load more").click();
    assertThat(summary()).hasText("60 entities, 0 relationships");

    run("Search", "hub");
    assertThat(page.locator("#neighbours")).hasText("60 neighbours");
    page.keyboard().press("Tab");
    page.locator("#graph").press("Escape");
    assertThat(details()).containsText("Click an entity");
    BoundingBox graph = page.locator("#graph").boundingBox();
    page.mouse().click(graph.x + graph.width / 2, graph.y + graph.height / 2 - 12);
    button("Expand neighbours").click();
    assertThat(page.locator("#neighbours")).hasText("60 neighbours, 25 expanded");
    page.locator("#graph").press("Enter");
    assertThat(summary()).hasText("51 entities, 50 relationships");
    assertThat(page.locator("#legend li")).hasText(new String[] {"hub", "leaf", "→ HAS"});

    button("Path from here").click();
    page.keyboard().type("Main\n");
    assertThat(summary()).hasText("3 entities, 2 relationships");
    page.locator("#graph").press("ArrowRight");
    page.locator("#graph").press("ArrowLeft");
    assertThat(details().locator("h2")).hasText("Main");
    assertThat(page.locator("#neighbours")).hasText("1 neighbour");
    choose("Table");
    button("USES").click();
    assertThat(details()).containsText("leaf7 → ..");
  }

  @Test
  void runsOpenCypherFirstAndPointsAtAnError() {
    open(OPTIONS);
    assertThat(page.locator("#mode-cypher")).isChecked();
    assertThat(page.locator("#schema-empty")).containsText("The graph is empty");
    screenshots("console-empty");
    writeStar(3);
    assertThat(page.locator("#schema-summary")).hasText("4 entities, 3 relationships");
    page.locator("#to-explore").click();
    button("MATCH (n) RETURN labels(n), count(*)").click();
    assertThat(page.locator("#table th")).hasText(new String[] {"labels(n)", "count(*)"});
    assertThat(summary()).hasText("2 rows");
    run("openCypher", "MATCH p = (:hub)-->() RETURN p");
    assertThat(summary()).hasText("3 rows · 4 entities, 3 relationships");
    run("openCypher", "MATCH (n:leaf) RETURN n");
    assertThat(summary()).hasText("3 entities, 0 relationships");
    run("openCypher", "MATCH (n:none) RETURN n, 1");
    assertThat(page.locator("#empty")).containsText("returned no results");

    run("openCypher", "MATCH (n)\nRETURN '😀', missing.name");
    assertThat(page.locator("#error"))
        .hasText("The variable missing is not defined (line 2, column 13)");
    Assertions.assertThat(
            page.locator("#cypher")
                .evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)"))
        .isEqualTo("missing");
  }

  @Test
  void runsGremlinAndExplainsEmptyAndFailedQueries() {
    writeStar(3);
    open(OPTIONS);
    run("Gremlin", "g.V().groupCount().by(label)");
    assertThat(page.locator("#table tr").filter(new Locator.FilterOptions().setHasText("leaf")))
        .hasText("leaf3");
    run("Gremlin", "g.V('hub').outE().inV().path()");
    assertThat(summary()).hasText("3 results · 4 entities, 3 relationships");
    assertThat(page.locator("#table")).isHidden();
    run("Gremlin", "g.E().limit(1)");
    assertThat(summary()).hasText("2 entities, 1 relationship");
    run("Gremlin", "g.V().drop()");
    assertThat(page.locator("#error")).containsText("drop");
    assertThat(summary()).isEmpty();
    assertThat(page.locator("#table td")).hasCount(0);
    Assertions.assertThat(labels("#graph", "node")).isEmpty();
    assertThat(button("Download CSV")).isDisabled();
    screenshots("console-error");
    run("Search", "nothing");
    assertThat(page.locator("#empty")).containsText("No entity has “nothing”");
    assertThat(page.locator("#error")).isHidden();
    run("Search", "EAF");
    assertThat(summary()).hasText("3 entities, 0 relationships · found by a scan");
    run("Search", "l.af(");
    assertThat(page.locator("#empty")).containsText("No entity has “l.af(”");
  }

  @Test
  void showsStoredTextAsTextAndNumbersExactly() {
    String markup = "<img src=x onerror=alert(1)><b>\"] #x `\\u0060";
    PropertyMap properties = PropertyMap.of(Map.of(markup, markup, "n", 9007199254740993L));
    store.write(
        WriteBatch.builder()
            .upsert(Entity.of(markup, markup).withName(markup).withProperties(properties))
            .upsert(Relationship.of(markup, markup, markup))
            .upsert(new Relationship(markup, markup, markup, "gone", null, properties))
            .position(markup, 0, 1)
            .build());
    Client client = open(OPTIONS);
    Assertions.assertThat(client.get("/").headers().get("content-security-policy"))
        .contains("default-src 'none'", "script-src 'self';")
        .doesNotContain("unsafe");
    assertThat(page.locator("#entity-types")).containsText(markup.substring(0, 40));
    page.locator("#relationship-types button").click();
    assertThat(summary()).hasText("1 entity, 1 relationship");
    run("Search", markup);
    assertThat(summary()).hasText("1 entity, 1 relationship");
    assertThat(details().locator("h2")).hasText(markup);
    assertThat(details()).containsText("9007199254740993");
    page.getByText("Status").click();
    assertThat(page.locator("#partitions")).containsText(markup);
    assertThat(page.locator("#dangling-types td").first()).hasText(markup);
    assertThat(page.locator("main img, main b")).hasCount(0);
  }

  @Test
  void asksForTheTokenThenShowsTheStoreAsItChanges() {
    writeStar(3);
    write("{'from':'hub','type':'HAS','to':'missing'}");
    advance("assets", 2, 1234);
    ServerHooks hooks =
        new ServerHooks() {
          @Override
          public Map<Partition, Long> lag() {
            return Map.of(new Partition("assets", 2), 56L);
          }

          @Override
          public Map<String, Long> records() {
            return Map.of("applied", 1200L, "duplicate", 1L, "stale", 2L);
          }

          @Override
          public Map<String, Map<String, Long>> recordsByMapping() {
            return Map.of("line", Map.of("applied", 9L, "stale", 3L));
          }

          @Override
          public List<Warning> warnings() {
            return List.of(new Warning("field_never_seen", "No record has <b>nmae</b>."));
          }
        };
    open(OPTIONS.withToken("secret").withHooks(hooks));
    page.locator("#token").fill("wrong");
    button("Continue").click();
    assertThat(page.locator("#token-error")).isVisible();
    page.locator("#token").fill("secret");
    page.keyboard().press("Enter");
    assertThat(page.locator("#health")).hasText("Ready");
    assertThat(page.locator("#findings")).containsText("1 warning");

    page.getByText("Status").click();
    assertThat(page.locator(".cards dd")).hasText(new String[] {"4", "3", "1", "56"});
    assertThat(page.locator("#status dt"))
        .containsText(
            new String[] {"hidden until both ends exist", "Stale", "Position", "Durable"});
    assertThat(page.locator("#partitions td"))
        .hasText(new String[] {"assets", "2", "1,234", "–", "56"});
    assertThat(page.locator("#records th"))
        .hasText(new String[] {"Mapping", "Applied", "Duplicate", "Stale"});
    assertThat(page.locator("#records td"))
        .hasText(new String[] {"All records", "1,200", "1", "2", "line", "9", "–", "3"});
    assertThat(page.locator("#warnings")).hasText("field_never_seen: No record has <b>nmae</b>.");
    Locator layers = page.locator("#layers li > :first-child");
    store.flush();
    assertThat(layers).hasText(new String[] {"MemTable", "Level 0"});
    write("{'id':'missing','type':'leaf'}");
    store.compact();
    assertThat(layers).hasText(new String[] {"MemTable", "Level 1"});
    assertThat(page.locator(".cards dd")).hasText(new String[] {"5", "4", "0", "56"});
    assertThat(page.locator("#dangling-panel")).isHidden();

    button("Dark theme").click();
    assertThat(page.locator("body")).hasCSS("background-color", "rgb(20, 21, 24)");
    server.close();
    assertThat(page.locator("#status-notice")).hasText("The server cannot be reached.");
  }

  @Test
  void drawsAirRoutes() {
    AirRoutesFiles.loadInto(store);
    advance("air-routes", 0, 61_394);
    store.flush();
    open(OPTIONS);
    assertThat(page.locator("#schema-summary")).hasText("3,749 entities, 57,645 relationships");
    screenshots("console-schema");
    for (String text : List.of("Austin", "aus")) {
      run("Search", text);
      assertThat(details()).containsText("airport:AUS");
    }
    screenshots("console-search");
    run(
        "openCypher",
        "MATCH (a:airport)<-[r:route|contains]-() WHERE a.code IN ['WLG', 'CBR', 'APW', 'RAR'] RETURN r");
    assertThat(summary()).containsText("relationships");
    choose("Table");
    button("airport:WLG").click();
    assertThat(page.locator("#neighbours")).hasText("24 neighbours");
    assertThat(page.locator("#table tr:has([aria-current])")).containsText("Wellington");
    screenshots("console-table");
    choose("Graph");
    assertThat(page.locator("#legend li"))
        .hasText(new String[] {"airport", "continent", "country", "→ contains", "→ route"});
    screenshots("console");
    run("Gremlin", "g.V().hasLabel('country', 'airport').limit(1001)");
    assertThat(summary()).containsText("the graph shows the first 300");
    assertThat(page.locator("#table")).containsText("The first 1,000 of 1,001 rows.");
    page.getByText("Status").click();
    assertThat(page.locator(".cards dd")).hasText(new String[] {"3,749", "57,645", "0", "–"});
    screenshots("console-status");
  }

  /** One warehouse is named in the wrong way, and three customers and an order are missing. */
  private void writeShop() {
    write(
        "{'id':'warehouse:1','type':'warehouse'}",
        "{'from':'customer:1','type':'REFERRED','to':'customer:2'}",
        "{'from':'customer:3','type':'KNOWS','to':'customer:2'}");
    for (int i = 0; i < 30; i++) {
      write(
          "{'id':'order:%d','type':'order','properties':{'total':%d.50}}".formatted(i, i),
          "{'id':'customer:%d','type':'customer','properties':{'city':%s}}"
              .formatted(i % 10, i % 2 == 0 ? "'Oslo'" : null),
          "{'id':'product:%d','type':'product'}".formatted(i % 6),
          "{'id':'category:%d','type':'category'}".formatted(i % 2),
          "{'from':'product:%d','type':'IN','to':'category:%d'}".formatted(i % 6, i % 2),
          "{'from':'order:%d','type':'PLACED_BY','to':'customer:%d'}"
              .formatted(i, i < 3 ? 99 : i % 10),
          "{'id':'line:%d','from':'order:%d','type':'INCLUDES','to':'product:%d','properties':{'quantity':1}}"
              .formatted(i, i == 0 ? 99 : i, i % 6),
          "{'id':'ships:%d','from':'order:%d','type':'SHIPS_FROM','to':'warehose:1'}"
              .formatted(i, i));
    }
  }
}
