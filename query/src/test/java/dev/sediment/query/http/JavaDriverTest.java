package dev.sediment.query.http;

import static org.apache.tinkerpop.gremlin.process.traversal.AnonymousTraversalSource.traversal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.tinkerpop.gremlin.driver.Channelizer;
import org.apache.tinkerpop.gremlin.driver.Cluster;
import org.apache.tinkerpop.gremlin.driver.RequestOptions;
import org.apache.tinkerpop.gremlin.driver.Result;
import org.apache.tinkerpop.gremlin.driver.exception.ResponseException;
import org.apache.tinkerpop.gremlin.driver.remote.DriverRemoteConnection;
import org.apache.tinkerpop.gremlin.process.traversal.Operator;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.Tree;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.SubgraphStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.LazyBarrierStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.ReadOnlyStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.StandardVerificationStrategy;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.util.function.Lambda;
import org.apache.tinkerpop.gremlin.util.ser.Serializers;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** TinkerPop's own Java driver, as an application would use it. */
@SuppressWarnings("unchecked")
class JavaDriverTest extends ServerTestBase {
  private final List<Runnable> disconnections = new ArrayList<>();
  private final List<Cluster> clusters = new ArrayList<>();

  @AfterEach
  void closeDrivers() {
    disconnections.forEach(Runnable::run);
    // Netty waits for a quiet period, which nothing here depends on.
    clusters.forEach(cluster -> new Thread(cluster::close).start());
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void everydayTraversalsGiveTheirUsualTypes(Serializers format) {
    writeServices();
    serve();
    GraphTraversalSource g = source(cluster(builder -> builder.serializer(format)));

    Vertex web = g.V("web").next();
    assertThat(web.label()).isEqualTo("host");
    assertThat(web.keys()).containsExactlyInAnyOrder("name", "cpus", "load", "tags");
    assertThat(web.<Object>value("load")).isEqualTo(1.5);
    assertThat(web.<Object>value("tags")).isEqualTo(List.of("a", 0.5));
    assertThat(g.V("db").next().property("note").value()).isNull();
    Edge runs = g.V(web).outE().has("share", 0.25).next();
    assertThat(runs).hasToString("e[~web~RUNS~api][web-RUNS->api]");
    assertThat(runs.inVertex().label()).isEqualTo("service");
    assertThat(runs.<Object>value("share")).isEqualTo(0.25);
    assertThat(g.inject(web).out().count().next()).isEqualTo(2);
    assertThat(g.E(runs).elementMap().next())
        .containsEntry(T.label, "RUNS")
        .containsEntry(Direction.IN, Map.of(T.id, "api", T.label, "service"));
    assertThat(g.V("web").properties("load").next().value()).isEqualTo(1.5);

    assertThat(g.V("none").toList()).isEmpty();
    assertThat(g.V("none").hasNext()).isFalse();
    assertThat(g.V().iterate().hasNext()).isFalse();
    assertThat(g.V().both().both().barrier().id().toList())
        .containsExactlyInAnyOrder("web", "web", "api", "api", "db", "db");
    assertThat(g.V().repeat(__.both()).times(60).hasId("web").asAdmin().nextTraverser().bulk())
        .isEqualTo(1L << 30);

    var path = g.V("web").as("a").out().hasId("api").path().next();
    assertThat(path.<Vertex>get("a").<Object>value("cpus")).isEqualTo(4);
    Tree<Object> tree = g.V("web").out().tree().by(T.id).next();
    assertThat(tree.get("web")).containsOnlyKeys("api", "db");
    assertThat(g.V().group().by(T.label).by(__.count()).next())
        .isEqualTo(Map.of("host", 1L, "service", 2L));
    assertThat(g.V().groupCount().next()).containsEntry(web, 1L);
    assertThat(g.V().label().groupCount().unfold().toList()).contains(Map.of("host", 1L));
    assertThat(g.V().label().aggregate("x").<Collection<Object>>cap("x").next())
        .containsExactlyInAnyOrder("host", "service", "service");
    assertThat(g.V().where(__.out()).profile().next().toString())
        .contains("TraversalFilterStep")
        .doesNotContain("Guard");
    assertThat(g.with("materializeProperties", "tokens").V("web").next().keys()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void valuesArriveAsTheyWereSentWhateverTheirSize(Serializers format) {
    writeServices();
    writeLarge("large", 3 << 20);
    serve();
    GraphTraversalSource g = source(cluster(builder -> builder.serializer(format)));
    Object[] values = {
      1,
      2L,
      (short) 3,
      (byte) 4,
      1.5f,
      1e-7,
      Double.NaN,
      true,
      null,
      "",
      "');g.V('\\u0041😀\n",
      "x".repeat(200_000),
      UUID.randomUUID(),
      OffsetDateTime.parse("2024-01-02T03:04:05.000000006+01:00"),
      List.of(1L, Map.of("k", Set.of(2L)))
    };

    assertThat(g.inject(values).toList()).containsExactly(values);
    assertThat(g.V("large").<String>values("text").next()).hasSize(3 << 20);
    Object[] ids = IntStream.range(0, 20_000).mapToObj(i -> i == 7 ? "db" : "n" + i).toArray();
    assertThat(g.V(ids).id().toList()).containsExactly("db");
    assertThat(g.V().hasId(P.within(ids)).id().toList()).containsExactly("db");
    assertThat(g.V().has("port", P.gt(500).or(P.lt(0)).and(P.not(P.eq(1)))).id().toList())
        .containsExactly("db");
    assertThat(g.V().has("tags", P.eq(List.of("a", 0.5))).id().toList()).containsExactly("web");
    assertThat(g.V().has("name", TextP.regex("^w.b")).id().toList()).containsExactly("web");
  }

  @Test
  void scriptsTakeBindingsAndAliasesAndManyRunAtOnce() {
    writeServices();
    Client http = serve();
    var client =
        open(
            cluster(builder -> builder.minConnectionPoolSize(1).maxConnectionPoolSize(1))
                .connect());

    assertThat(client.submit("''").one().getString()).isEmpty();
    Map<String, Object> bound = Map.of("id", "web", "least", 443.5, "n", 1L);
    assertThat(
            client
                .submit("g.V(id).out().has('port',gt(least)).limit(n)", bound)
                .one()
                .getVertex()
                .id())
        .isEqualTo("db");
    String counted = "g.V(id).repeat(out()).times(n).sample(n).barrier(n).label().substring(n)";
    assertThat(client.submit(counted, bound).one().getString()).isEqualTo("ervice");
    RequestOptions aliased = RequestOptions.build().addAlias("graph", "g").create();
    assertThat(client.submit("graph.V().count()", aliased).one().getLong()).isEqualTo(3);
    assertFails(499, "'other'", () -> client.alias("other").submit("g.V()").all().get());

    var answers =
        IntStream.range(0, 200)
            .mapToObj(i -> client.submit("g.inject(n)", Map.of("n", i)).all())
            .toList();
    assertThat(answers.stream().map(answer -> answer.join().get(0).getInt()))
        .containsExactlyElementsOf(IntStream.range(0, 200).boxed().toList());
    assertThat(http.metric("sediment_queries_total{route=\"/gremlin\",status=\"200\"}"))
        .isEqualTo(204);
    assertThat(http.metric("sediment_queries_total{route=\"/gremlin\",status=\"400\"}"))
        .isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void bytecodeIsRefusedWhereTextWouldBe(Serializers format) {
    writeServices();
    serve();
    Cluster cluster = cluster(builder -> builder.serializer(format));
    GraphTraversalSource g = source(cluster);
    Path file = dir.resolve("out.json");

    assertFails(403, "addV()", () -> g.addV("x").next());
    assertFails(403, "mergeV()", () -> g.mergeV(Map.of(T.id, "x")).next());
    assertFails(403, "drop()", () -> g.V().where(__.union(__.sideEffect(__.drop()))).iterate());
    assertFails(403, "io()", () -> g.io(file.toString()).write().iterate());
    assertFails(403, "call()", () -> g.call("--list").next());
    assertFails(403, "lambda", () -> g.V().map(Lambda.function("it.get()")).next());
    assertFails(403, "VertexProgramStrategy", () -> g.withComputer().V().next());
    assertFails(
        403, "ReadOnlyStrategy", () -> g.withoutStrategies(ReadOnlyStrategy.class).V().next());
    assertFails(
        403,
        "withoutStrategies",
        () -> g.withoutStrategies(StandardVerificationStrategy.class).V().next());
    SubgraphStrategy hidden = SubgraphStrategy.build().vertices(__.property("a", 1)).create();
    assertFails(403, "property()", () -> g.withStrategies(hidden).V().next());
    assertFails(
        403, "Sessions", () -> open(cluster.connect("session")).submit("g.V()").all().get());
    assertFails(499, "'colour'", () -> g.with("colour", "red").V().next());
    assertFails(597, "RE2", () -> g.V().has("name", TextP.regex("(a)\\1")).next());
    assertFails(597, "value of the wrong type", () -> g.V().label().sum().next());
    assertFails(
        597,
        "both 1.5",
        () -> open(cluster.connect()).submit("g.inject(1.5m,1.50m).groupCount()").all().get());
    assertFails(595, "on purpose", () -> g.V().fail("on purpose").next());
    assertFails(
        597, "too many traversers", () -> g.V().repeat(__.both()).times(140).barrier().next());

    assertThat(file).doesNotExist();
    SubgraphStrategy services = SubgraphStrategy.build().vertices(__.hasLabel("service")).create();
    assertThat(
            g.withStrategies(services)
                .withoutStrategies(LazyBarrierStrategy.class)
                .V()
                .count()
                .next())
        .isEqualTo(2);
  }

  @Test
  void everyLimitApplies() {
    writeStar(3000);
    Client http =
        serve(LIMITS.withResultBytes(20_000).withMemoryBytes(8 << 20).withBodyBytes(10_000));
    GraphTraversalSource g = source(cluster(builder -> builder));

    assertFails(
        597, "larger than the limit of 20000 bytes", () -> g.with("batchSize", 5).V().toList());
    assertFails(
        597, "memory", () -> g.inject("a").repeat(__.concat(__.identity())).times(40).next());
    assertFails(
        597,
        "digits",
        () ->
            g.withSack(new BigDecimal("1e9000"))
                .<Object>inject(1)
                .repeat(__.sack(Operator.mult).by(__.sack()))
                .times(9)
                .sack()
                .next());
    assertFails(498, "limit of 10000 bytes", () -> g.inject("x".repeat(100_000)).next());
    assertFails(
        598,
        "50 ms",
        () -> g.with("evaluationTimeout", 50L).inject(1).repeat(__.identity()).next());
    assertThat(g.V().count().next()).isEqualTo(3001);
    await().until(() -> http.metric("sediment_query_memory_bytes") == 0);
  }

  @Test
  void aRequestCannotRaiseTheTimeLimit() {
    serve(LIMITS.withTimeout(Duration.ofMillis(300)));
    GraphTraversalSource strict = source(cluster(builder -> builder));
    for (long asked : List.of(0L, 3_600_000L)) {
      assertFails(
          598,
          "300 ms",
          () -> strict.with("evaluationTimeout", asked).inject(1).repeat(__.identity()).next());
    }
  }

  @Test
  void aQueryCanReadAPinnedSnapshotOrWaitForARecord() {
    writeServices();
    String pin = serve().post("/v1/snapshots").ok().get("id").asText();
    write("{'op':'delete','id':'db'}");
    advance("assets", 0, 42);
    GraphTraversalSource g = source(cluster(builder -> builder));

    assertThat(g.with("snapshot", pin).V().count().next()).isEqualTo(3);
    assertThat(g.with("after", "assets:0:41").V().count().next()).isEqualTo(2);
    assertFails(
        596, "assets:0:42", () -> g.with("after", "assets:0:42").with("wait_ms", 0).V().next());
  }

  @Test
  void theTokenIsThePasswordOverTls() throws Exception {
    writeServices();
    Path keystore = TestKeystore.create(dir.resolve("keys.p12")).file();
    serve(store, OPTIONS.withToken("Secret").withTls(keystore, TestKeystore.PASSWORD));
    UnaryOperator<Cluster.Builder> tls =
        builder ->
            builder
                .enableSsl(true)
                .trustStore(keystore.toString())
                .trustStorePassword(TestKeystore.PASSWORD);

    var client =
        open(cluster(builder -> tls.apply(builder).credentials("anyone", "Secret")).connect());
    var first = IntStream.range(0, 12).mapToObj(i -> client.submit("g.V().count()").all()).toList();
    assertThat(first.stream().map(answer -> answer.join().get(0).getLong())).containsOnly(3L);
    writeLarge("large", 1 << 20);
    assertThat(client.submit("g.V('large').values('text')").one().getString()).hasSize(1 << 20);

    GraphTraversalSource wrong =
        source(cluster(builder -> tls.apply(builder).credentials("Secret", "secret")));
    for (int i = 0; i < 3; i++) {
      assertFails(401, "password is wrong", () -> wrong.V().next());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void itsHttpTransportWorksOnceItIsGivenThePath(Serializers format) throws Exception {
    writeServices();
    serve();
    Cluster cluster =
        cluster(
            builder ->
                builder
                    .serializer(format)
                    .channelizer(Channelizer.HttpChannelizer.class)
                    .requestInterceptor(
                        request -> {
                          request.headers().set("Host", "localhost");
                          return request.setUri("/gremlin");
                        }));

    assertThat(source(cluster).V().both().id().toList())
        .containsExactlyInAnyOrder("web", "web", "api", "db");
    assertThat(source(cluster).V("none").toList()).isEmpty();
    assertThat(open(cluster.connect()).submit("g.V('web').values('load')").all().get())
        .map(Result::getObject)
        .containsExactly(1.5);
    assertFails(500, "addV() is not allowed", () -> source(cluster).addV().next());
  }

  private Cluster cluster(UnaryOperator<Cluster.Builder> settings) {
    Cluster cluster = settings.apply(Cluster.build("127.0.0.1").port(server.port())).create();
    clusters.add(cluster);
    return cluster;
  }

  private org.apache.tinkerpop.gremlin.driver.Client open(
      org.apache.tinkerpop.gremlin.driver.Client client) {
    disconnections.add(client::close);
    return client;
  }

  private GraphTraversalSource source(Cluster cluster) {
    return traversal().with(DriverRemoteConnection.using(open(cluster.connect()), "g"));
  }

  private static void assertFails(int status, String message, ThrowingCallable request) {
    Throwable thrown = catchThrowable(request);
    ResponseException error = ExceptionUtils.throwableOfType(thrown, ResponseException.class);
    assertThat(error).as("the server's error in %s", thrown).hasMessageContaining(message);
    assertThat(error.getResponseStatusCode().getValue()).as(error.getMessage()).isEqualTo(status);
    assertThat(error.getMessage()).doesNotContain("Exception", "java.");
  }
}
