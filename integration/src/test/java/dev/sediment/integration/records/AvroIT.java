package dev.sediment.integration.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.cli.stack.Installation;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.cli.stack.Worker;
import dev.sediment.connect.avro.AvroConverter;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Peer;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.schemas.EventDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Avro converter in a real worker, against a real registry. Apache Avro writes the bytes. */
class AvroIT {
  private static final String URL = "value.converter.schema.registry.url";
  private static final String STOPPED = "The task was stopped while waiting";
  private static final String TYPE_ONLY =
      "{'type':'record','name':'E','fields':[{'name':'type','type':'string'}]}";

  private static Worker worker;

  /** A registered schema. JSON is written with ' for ". */
  private record Writer(int id, Schema schema) {
    static Writer of(Schema.Parser parser, String subject, String json, String... references) {
      String text = json.contains("\"") ? json : json.replace('\'', '"');
      return new Writer(SharedRegistry.register(subject, text, references), parser.parse(text));
    }

    static Writer of(String subject, String json) {
      return of(new Schema.Parser(), subject, json);
    }

    byte[] write(String json) throws IOException {
      Object datum =
          new GenericDatumReader<>(schema)
              .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(ByteBuffer.allocate(5).putInt(1, id).array());
      new GenericDatumWriter<>(schema)
          .write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
      return out.toByteArray();
    }
  }

  @BeforeAll
  static void start() {
    SharedRegistry.launch();
    worker = SharedBroker.worker();
  }

  @Test
  void anEventGivesTheSameGraphInEveryForm() throws IOException {
    String event = "{'id':7,'type':'t','properties':{'n':4,'s':'é😀'}}";
    String loop = "{'from':'7','type':'T','to':7}";
    String plain = SharedBroker.newTopic("plain", 1);
    send(plain, null, bytes(event));
    send(plain, null, bytes(loop));

    String typed = SharedBroker.newTopic("typed", 1);
    String envelope = "{'schema':{'type':'struct','fields':[%s]},'payload':%s}";
    String common = "{'field':'type','type':'string'},{'field':'%s','type':'int32'},";
    String properties =
        "{'field':'properties','type':'struct','fields':"
            + "[{'field':'n','type':'int8'},{'field':'s','type':'string'}]}";
    String from = "{'field':'from','type':'string'}";
    send(typed, null, bytes(envelope.formatted(common.formatted("id") + properties, event)));
    send(typed, null, bytes(envelope.formatted(common.formatted("to") + from, loop)));

    String avro = SharedBroker.newTopic("avro", 1);
    Writer events = Writer.of(avro + "-value", published("event.avsc"));
    String rest =
        "'op':null,'kind':null,'class':null,'name':null,'file':null,'source':null,"
            + "'content_hash':null,'detach':null,";
    String map = "'properties':{'map':{'n':{'long':4},'s':{'string':'é😀'}}}";
    String node = "'id':null,'type':{'string':'t'},'from':null,'to':null," + map;
    String edge = "'id':null,'type':{'string':'T'},'from':{'string':'7'},'to':{'string':'7'}";
    send(avro, bytes("7"), events.write("{" + rest + node + "}"));
    send(avro, null, events.write("{" + rest + edge + ",'properties':null}"));

    List<Sink> sinks = new ArrayList<>();
    sinks.add(Sink.start(worker, "avro", settings(avro)));
    sinks.add(stock(plain, "converters.ByteArrayConverter", "false"));
    sinks.add(stock(plain, "storage.StringConverter", "false"));
    sinks.add(stock(plain, "json.JsonConverter", "false"));
    sinks.add(stock(typed, "json.JsonConverter", "true"));
    for (Sink sink : sinks) {
      try (sink) {
        sink.awaitGraph(
            event.replace("7", "'7'"), "{'from':'7','type':'T','to':'7','properties':{}}");
      }
    }
  }

  @Test
  void mapsRowsWhoseSchemaHasReferencesAndEvolves() throws IOException {
    String topic = SharedBroker.newTopic("people", 1);
    String place = "{'type':'record','name':'Place','fields':[{'name':'city','type':'string'}]}";
    Schema.Parser parser = new Schema.Parser();
    Writer.of(parser, "Place", place);
    String person = "{'type':'record','name':'Person','fields':[%s]}";
    Writer first = Writer.of(topic + "-value", person.formatted("{'name':'age','type':'int'}"));
    String fields = "{'name':'age','type':'long'},{'name':'home','type':['null','Place']}";
    Writer second = Writer.of(parser, topic + "-value", person.formatted(fields), "Place@1");
    Writer key = Writer.of(topic + "-key", person.formatted("{'name':'id','type':'int'}"));
    send(topic, key.write("{'id':1}"), first.write("{'age':36}"));
    send(topic, key.write("{'id':2}"), second.write("{'age':7,'home':{'Place':{'city':'Oslo'}}}"));
    send(topic, key.write("{'id':3}"), first.write("{'age':1}"));
    send(topic, key.write("{'id':3}"), null);

    Map<String, String> settings = settings(topic);
    SharedRegistry.useAvro(settings, "key");
    settings.put("mappings", "m");
    settings.put("mappings.m.topic", topic);
    settings.put("mappings.m.type", "person");
    settings.put("mappings.m.properties", "*");
    try (Sink sink = Sink.start(worker, "people", settings)) {
      sink.api().awaitCaughtUp(topic);
      sink.awaitGraph(
          "{'id':'1','type':'person','properties':{'age':36}}",
          "{'id':'2','type':'person','properties':{'age':7,'home':{'city':'Oslo'}}}");
    }
  }

  @Test
  void anOutageCostsNoRecordButAnUnknownSchemaIsABadOne() throws IOException {
    String topic = SharedBroker.newTopic("outage", 1);
    Writer events = Writer.of(topic + "-value", TYPE_ONLY);
    send(topic, bytes("a"), events.write("{'type':'t'}"));
    send(topic, bytes("b"), new Writer(999_999, events.schema()).write("{'type':'t'}"));
    send(topic, bytes("c"), events.write("{'type':'t'}"));
    String deadLetters = SharedBroker.newTopic("dead", 1);
    Map<String, String> settings = settings(topic);
    settings.put("errors.tolerance", "all");
    settings.put("errors.deadletterqueue.topic.name", deadLetters);
    settings.put("value.converter.http.read.timeout.ms", "1000");

    Peer registry = SharedRegistry.launch();
    registry.signal("STOP");
    try (Sink patient = Sink.start(worker, "patient", settings)) {
      settings.put("value.converter.schema.registry.outage.timeout.ms", "0");
      try (Sink hasty = Sink.start(worker, "hasty", settings)) {
        try {
          assertThat(worker.rest().awaitFailure(hasty.name())).contains("No record was skipped");
          awaitLog("Trying again in", topic);
          worker.rest().restart(patient.name());
          awaitLog(STOPPED, topic);
          assertThat(SharedBroker.endOffsets(deadLetters).values()).containsExactly(0L);
        } finally {
          registry.signal("CONT");
        }
        String[] graph = {
          "{'id':'a','type':'t','properties':{}}", "{'id':'c','type':'t','properties':{}}"
        };
        patient.awaitGraph(graph);
        worker.rest().restart(hasty.name());
        QueryClient.await().until(() -> worker.rest().failure(hasty.name()).isEmpty());
        hasty.awaitGraph(graph);
        hasty.await(
            () ->
                assertThat(SharedBroker.endOffsets(deadLetters).values())
                    .allMatch(end -> end >= 2));
      }
    }
  }

  /** A task that is restarted while another runs learns of it when the worker gives up on it. */
  @ParameterizedTest
  @CsvSource({"1,all", "2,none"})
  void aCorrectedUrlTakesEffectAndNoRecordIsLost(int tasks, String tolerance) throws IOException {
    String topic = SharedBroker.newTopic("typo", tasks);
    byte[] event = Writer.of(topic + "-value", TYPE_ONLY).write("{'type':'t'}");
    SharedBroker.sendAll(
        List.of(
            new ProducerRecord<>(topic, 0, bytes("a"), event),
            new ProducerRecord<>(topic, tasks - 1, bytes("b"), event)));
    Map<String, String> settings = settings(topic);
    settings.put("tasks.max", Integer.toString(tasks));
    if (tasks > 1) {
      settings.put("store.shared.uri", Folders.fresh("typo").toUri().toString());
    }
    settings.put("errors.tolerance", tolerance);
    settings.put("value.converter.http.read.timeout.ms", "0");

    try (ServerSocket silent = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      silent.setSoTimeout(180_000);
      settings.put(URL, "http://127.0.0.1:" + silent.getLocalPort());
      try (Sink sink = Sink.start(worker, "typo", settings);
          Socket request = silent.accept()) {
        assertThat(request.getInputStream().readNBytes(17)).asString().endsWith("/schemas/ids/");
        if (tasks > 1) {
          worker.rest().awaitRunning(sink.name(), tasks);
          for (int task = 0; task < tasks; task++) {
            String path = "/connectors/" + sink.name() + "/tasks/" + task + "/restart";
            worker.rest().send("POST", path, null).requireOk();
          }
          awaitLog(STOPPED, topic);
        }
        sink.reconfigure(URL, SharedRegistry.url());
        List<String> beforeTheStop = awaitLog(STOPPED, topic);
        sink.awaitGraph(
            "{'id':'a','type':'t','properties':{}}", "{'id':'b','type':'t','properties':{}}");
        if (tasks == 1) {
          assertThat(beforeTheStop)
              .as("the converter notices before the worker gives up on the task")
              .noneMatch(line -> line.contains("Graceful stop of task " + sink.name()));
        }
      }
    }
  }

  @Test
  void theFirstReferenceOfANameWins() throws IOException {
    String topic = SharedBroker.uniqueName("diamond");
    String record = "{'type':'record','name':'%s','fields':[%s]}";
    String amount = "{'name':'amount','type':'int'}";
    Schema.Parser parser = new Schema.Parser();
    Writer.of(parser, "Money", record.formatted("Money", amount));
    Writer.of("Money", record.formatted("Money", amount + ",{'name':'unit','type':'string'}"));
    Writer.of(parser, "Line", record.formatted("Line", "{'name':'net','type':'Money'}"), "Money@1");
    String fields = "{'name':'line','type':'Line'},{'name':'total','type':'Money'}";
    Writer order =
        Writer.of(parser, topic + "-value", record.formatted("Order", fields), "Line@1", "Money@2");
    try (AvroConverter converter = new AvroConverter()) {
      converter.configure(Map.of("schema.registry.url", SharedRegistry.url()), false);
      byte[] written = order.write("{'line':{'net':{'amount':1}},'total':{'amount':2}}");
      assertThat(converter.toConnectData(topic, written).value())
          .hasToString("Struct{line=Struct{net=Struct{amount=1}},total=Struct{amount=2}}");
    }
  }

  /** This registry has no GUIDs, so a record that names one is bad, and no reason to wait. */
  @Test
  void readsASchemaIdFromItsHeaderAndWarnsOfAnIgnoredSetting() throws IOException {
    String topic = SharedBroker.newTopic("headers", 1);
    byte[] event = Writer.of(topic + "-value", TYPE_ONLY).write("{'type':'t'}");
    send(topic, bytes("guid"), ByteBuffer.allocate(20).put((byte) 1).array());
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic, bytes("a"), Arrays.copyOfRange(event, 5, event.length));
    record.headers().add("__value_schema_id", Arrays.copyOf(event, 5));
    SharedBroker.sendAll(List.of(record));
    Map<String, String> settings = settings(topic);
    settings.put("errors.tolerance", "all");
    settings.put("value.converter.context.name.strategy", "com.example.North");
    try (Sink sink = Sink.start(worker, "headers", settings)) {
      sink.awaitGraph("{'id':'a','type':'t','properties':{}}");
      assertThat(worker.logText())
          .contains("The Avro converter ignores the setting \"context.name.strategy\"");
    }
  }

  @Test
  void writesByASchemaThatIsAlreadyRegistered() throws IOException {
    String topic = SharedBroker.uniqueName("written");
    SchemaBuilder schema = SchemaBuilder.struct().name("W").field("n", SchemaBuilder.int32());
    Struct struct = new Struct(schema).put("n", 7);
    assertThatThrownBy(() -> write(topic, struct, "false", "false"))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("404");
    assertThat(write(topic, struct, "true", "false"))
        .isEqualTo(write(topic, struct, "false", "false"));

    String wider = "{'name':'s','type':'string','default':'x'},{'name':'n','type':'long'}";
    Writer latest =
        Writer.of(topic + "-value", "{'type':'record','name':'W','fields':[" + wider + "]}");
    assertThat(write(topic, struct, "false", "true")).isEqualTo(latest.write("{'s':'x','n':7}"));
  }

  /** Waits for a line about the topic's schema, and returns the worker's log before it. */
  private static List<String> awaitLog(String words, String topic) {
    Predicate<String> wanted = line -> line.contains(words) && line.contains(topic + "-value");
    QueryClient.await().alias(words).until(() -> worker.logText().lines().anyMatch(wanted));
    return worker.logText().lines().takeWhile(wanted.negate()).toList();
  }

  private static byte[] write(String topic, Struct struct, String register, String useLatest) {
    try (AvroConverter converter = new AvroConverter()) {
      converter.configure(
          Map.of(
              "schema.registry.url", SharedRegistry.url(),
              "auto.register.schemas", register,
              "use.latest.version", useLatest),
          false);
      return converter.fromConnectData(topic, struct.schema(), struct);
    }
  }

  private static Map<String, String> settings(String topic) {
    Map<String, String> settings = SinkSettings.read(Installation.config("avro-sink.json"));
    settings.put("topics", topic);
    settings.put(URL, SharedRegistry.url());
    return settings;
  }

  private static Sink stock(String topic, String converter, String schemas) {
    Map<String, String> settings = settings(topic);
    settings.put("value.converter", "org.apache.kafka.connect." + converter);
    settings.put("value.converter.schemas.enable", schemas);
    return Sink.start(worker, "stock", settings);
  }

  private static String published(String name) throws IOException {
    try (InputStream in = EventDecoder.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static void send(String topic, byte[] key, byte[] value) {
    SharedBroker.sendAll(List.of(new ProducerRecord<>(topic, key, value)));
  }

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }
}
