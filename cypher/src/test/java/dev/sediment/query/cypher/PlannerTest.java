package dev.sediment.query.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts the rows that plans pass, on a graph in which a poor plan would pass thousands. */
class PlannerTest {
  private static final int PEOPLE = 5_000;

  private static GraphStore store;
  private static Snapshot snapshot;

  /** Everyone follows the hub and the next five people, and the hub follows everyone. */
  @BeforeAll
  static void write(@TempDir Path folder) {
    store = GraphStore.open(folder, Stores.MANUAL.withIndexedProperties(Set.of("mail")));
    WriteBatch.Builder batch = WriteBatch.builder().upsert(Entity.of("hub", "Star"));
    for (int i = 0; i < PEOPLE; i++) {
      batch.upsert(
          Entity.of("p" + i, "Person")
              .withProperties(PropertyMap.of(Map.of("mail", "m" + i, "n", i))));
      batch
          .upsert(Relationship.of("p" + i, "FOLLOWS", "hub"))
          .upsert(Relationship.of("hub", "FOLLOWS", "p" + i));
      for (int step = 1; step <= 5; step++) {
        batch.upsert(Relationship.of("p" + i, "KNOWS", "p" + (i + step) % PEOPLE));
      }
    }
    store.write(
        batch
            .upsert(Entity.of("oslo", "City"))
            .upsert(Relationship.of("p7", "LIVES_IN", "oslo").withId("home"))
            .build());
    store.compact();
    snapshot = Stores.indexed(store);
  }

  @AfterAll
  static void close() {
    snapshot.close();
    store.close();
  }

  @Test
  void aQueryStartsAgainWhenTheIndexArrives() {
    AtomicInteger slowHops = new AtomicInteger();
    Snapshot late =
        Stores.watched(
            Stores.indexedLate(snapshot),
            method -> slowHops.addAndGet(method.equals("relationshipsOf") ? 1 : 0));

    assertThat(
            Stores.rows(
                late,
                "MATCH (a:Person)-[:KNOWS]->(b) WHERE a.n >= $least RETURN count(*), sum(b.n)",
                Map.of("least", 0)))
        .containsExactly(List.of(5L * PEOPLE, 5L * PEOPLE * (PEOPLE - 1) / 2));
    assertThat(slowHops.get()).isBetween(1, PEOPLE / 2);
  }

  @Test
  void aQueryThatHasGivenARowGoesOnWithoutTheIndex() {
    assertThat(
            Stores.rows(
                    Stores.indexedLate(snapshot), "MATCH (a:Person)-[:KNOWS]->(b) RETURN a.n, b.n")
                .stream()
                .map(List::toString)
                .sorted()
                .toList())
        .hasSize(5 * PEOPLE)
        .isEqualTo(
            Stores.rows(snapshot, "MATCH (a:Person)-[:KNOWS]->(b) RETURN a.n, b.n").stream()
                .map(List::toString)
                .sorted()
                .toList());
  }

  @Test
  void startsWhereThereAreFewestNodes() {
    check("MATCH (p:Person)-[:LIVES_IN]->(:City) RETURN p.n", "[[7]]", "Scan", 1);
    check("MATCH (a:Person)-[:KNOWS]->(:Person {mail: 'm9'}) RETURN min(a.n)", "[[4]]", "Seek", 5);
    check(
        "MATCH (a:Person) MATCH (a)-[:KNOWS]->(b) WITH a, b WHERE b.id = 'p9' RETURN min(a.n)",
        "[[4]]",
        "Seek",
        5);
    check("MATCH (a)-[r]->() WHERE elementId(r) = 'home' RETURN a.n", "[[7]]", "Seek", 10);
    check(
        "MATCH (a:Person) WHERE (a.mail = 'm1' AND a.n > 0) OR a.mail = 'm2' RETURN sum(a.n)",
        "[[3]]",
        "Seek",
        2);
    check(
        "UNWIND ['p1', 'p2', 'none'] AS id MATCH (a:Person {id: id}) RETURN sum(a.n)",
        "[[3]]",
        "Seek",
        3);
  }

  @Test
  void stopsAtALimitAndCountsByDegree() {
    check("MATCH (:Person)-->()-->() WITH 1 AS one LIMIT 3 RETURN count(*)", "[[3]]", "Limit", 4);
    check("MATCH (:Star)<-[r]-() RETURN count(r)", "[[5000]]", "Degree", 1);
    check(
        "MATCH (s:Star) RETURN COUNT { (s)--() }, size([(s)-->(p) | p])",
        "[[10000, 5000]]",
        "Degree",
        1);
    check(
        "MATCH (s:Star) OPTIONAL MATCH (s)-[:FOLLOWS]->(p) RETURN s.id, count(p)",
        "[[hub, 5000]]",
        "Degree",
        1);
  }

  @Test
  void searchesBreadthFirstWhereOnlyTheEndsMatter() {
    check(
        "MATCH ({id: 'p0'})-[:KNOWS*..20]->(b) RETURN count(DISTINCT b)", "[[100]]", "Reach", 100);
    check(
        "MATCH (a {id: 'p0'}), (b {id: 'p4000'}) RETURN EXISTS { (a)-[:KNOWS*]->(b) }",
        "[[true]]",
        "ReachInto",
        1);
    check(
        "MATCH p = shortestPath(({id: 'p0'})-[:KNOWS*]->({id: 'p4000'})) RETURN length(p)",
        "[[800]]",
        "ShortestPath",
        1);
  }

  @Test
  void joinsFromBothEndsAndAvoidsAHub() {
    check(
        "MATCH ({id: 'hub'})-[:FOLLOWS]->(x)-[:KNOWS]->({id: 'p9'}) RETURN count(x)",
        "[[5]]",
        "Intersect",
        5);
    check(
        "MATCH ({id: 'hub'})-[:FOLLOWS]->()-[:KNOWS]->()-[:KNOWS]->({id: 'p19'}) RETURN count(*)",
        "[[25]]",
        "ChooseEnd",
        25);
    check(
        "MATCH ({id: 'p19'})<-[:KNOWS]-()<-[:KNOWS]-()<-[:FOLLOWS]-({id: 'hub'}) RETURN count(*)",
        "[[25]]",
        "ChooseEnd",
        25);
    check(
        "MATCH ({id: 'p0'})"
            + "-[:KNOWS]->()".repeat(5)
            + "-[:KNOWS]->({id: 'p29'}) RETURN count(*)",
        "[[6]]",
        "HashJoin",
        125);
  }

  @Test
  void aJoinOnAValueScansTwiceHoweverManyRowsItHas() {
    AtomicInteger scans = new AtomicInteger();
    Snapshot watched =
        Stores.watched(snapshot, method -> scans.addAndGet(method.equals("entities") ? 1 : 0));

    assertThat(
            Stores.rows(
                watched, "UNWIND range(1, 500) AS n MATCH (p:Person {n: n}) RETURN sum(p.n)"))
        .hasToString("[[125250]]");
    assertThat(scans).as("searches for the class, one in each scan").hasValue(2);
  }

  @Test
  void aListOfIdsNeedsNoScan() {
    List<String> calls = new ArrayList<>();
    assertThat(
            Stores.rows(
                Stores.watched(snapshot, calls::add),
                "UNWIND range(1, 500) AS n MATCH (p:Person {id: 'p' + n}) RETURN sum(p.n)"))
        .hasToString("[[125250]]");
    assertThat(calls).containsOnlyOnce("mayHaveTextProperty").doesNotContain("entities");
  }

  @Test
  void aPlanIsKeptForItsTextWhateverTheParameters() {
    String query = "MATCH (p:Person {mail: $mail}) RETURN p.n" + " ".repeat(4000);
    assertThat(Stores.rows(snapshot, query, Map.of("mail", "m1"))).hasToString("[[1]]");

    // That is too little memory to parse the text again.
    assertThat(Cypher.on(snapshot).withMemory(1).run(query, Map.of("mail", "m2")).rows().toList())
        .hasToString("[[2]]");
    assertThatThrownBy(
            () -> Cypher.on(snapshot).withMemory(1).run(query + " ", Map.of("mail", "m2")))
        .hasMessageContaining("memory");
  }

  @Test
  void explainRunsNothingAndNeedsNoParameters() {
    CypherResult plan =
        Cypher.on(snapshot)
            .run("EXPLAIN MATCH (p:Person {mail: $mail})-[:KNOWS]->(f) RETURN f.n / 0 AS n");

    assertThat(plan.columns()).containsExactly("operator", "details", "estimatedRows");
    assertThat(plan.rows().map(row -> row.get(0) + " " + row.get(1)).toList())
        .containsExactly(
            "Seek (p:Person) by mail in [$mail]",
            "Filter p:Person",
            "Expand (p)-[:KNOWS]->(f)",
            "Project f.n / 0 AS n");
  }

  private static void check(String query, String answer, String operator, long mostRows) {
    List<List<Object>> profile = Stores.rows(snapshot, "PROFILE " + query);
    assertThat(Stores.rows(snapshot, query)).hasToString(answer);
    assertThat(profile.stream().map(row -> ((String) row.get(0)).replace("| ", "")))
        .as("%s: %s", query, profile)
        .contains(operator);
    assertThat(
            profile.stream()
                .mapToLong(row -> row.get(3) instanceof Long rows ? rows : 0)
                .max()
                .orElseThrow())
        .as("%s: %s", query, profile)
        .isBetween(1L, mostRows);
  }
}
