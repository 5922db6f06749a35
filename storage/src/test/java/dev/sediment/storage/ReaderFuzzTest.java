package dev.sediment.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.index.IndexFile;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.manifest.ManifestFormat;
import dev.sediment.storage.internal.segment.EdgeSegment;
import dev.sediment.storage.internal.segment.NodeSegment;
import dev.sediment.storage.internal.segment.SegmentChecker;
import dev.sediment.storage.internal.segment.SegmentFile;
import dev.sediment.storage.internal.segment.SegmentType;
import dev.sediment.storage.internal.segment.SegmentWriter.Flavour;
import dev.sediment.storage.testing.RandomChanges;
import dev.sediment.storage.testing.Seeds;
import dev.sediment.storage.testing.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes give an answer or a {@link BadFileException}. Each input is also tried with its
 * checksums made right, as otherwise nothing would get past them. The default build runs seeded
 * mutations; {@code JAZZER_FUZZ=1 mvn test -pl storage -Dtest=ReaderFuzzTest#segment} lets Jazzer
 * search.
 */
class ReaderFuzzTest {
  private static final int FOOTER = 48;

  static Stream<byte[]> segments() throws IOException {
    List<NodeRow> nodes = List.of(Segments.node("a", "t", "{}"), Segments.node("b", "u", ""));
    List<EdgeRow> edges = List.of(Segments.edge("a", "t", "b", ""));
    return Stream.concat(
        stored(".seg"),
        Stream.of(Segments.ofNodes(Flavour.PLAIN, nodes), Segments.ofEdges(Flavour.PLAIN, edges)));
  }

  static Stream<byte[]> indexes() throws IOException {
    return stored(".idx");
  }

  static Stream<byte[]> manifests() throws IOException {
    return stored(".manifest");
  }

  @MethodSource("segments")
  @FuzzTest(maxDuration = "1m")
  void segment(byte[] bytes) {
    read(bytes, FOOTER, ReaderFuzzTest::readSegment);
  }

  @MethodSource("indexes")
  @FuzzTest(maxDuration = "1m")
  void index(byte[] bytes) {
    read(bytes, 0, ReaderFuzzTest::readIndex);
  }

  @MethodSource("manifests")
  @FuzzTest(maxDuration = "1m")
  void manifest(byte[] bytes) {
    read(bytes, 0, buffer -> ManifestFormat.read("input", buffer));
  }

  @Test
  void seededMutations() throws IOException {
    List<byte[]> segments = segments().toList();
    List<byte[]> indexes = indexes().toList();
    List<byte[]> manifests = manifests().toList();
    Seeds.run(
        "reader mutations",
        2_000,
        200_000,
        seed -> {
          Random random = new Random(new SplittableRandom(seed).nextLong());
          segment(mutate(segments, random));
          index(mutate(indexes, random));
          manifest(mutate(manifests, random));
        });
  }

  private static byte[] mutate(List<byte[]> samples, Random random) {
    byte[] bytes = samples.get(random.nextInt(samples.size())).clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(bytes.length);
      int value = List.of(0, 0x7F, 0x80, 0xFF, random.nextInt(256)).get(random.nextInt(5));
      Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(4)), (byte) value);
    }
    return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }

  private static void read(byte[] bytes, int tail, Consumer<ByteBuffer> reader) {
    for (byte[] input : bytes == null ? List.<byte[]>of() : List.of(bytes, resealed(bytes, tail))) {
      try {
        reader.accept(ByteBuffer.wrap(input));
      } catch (BadFileException e) {
        assertThat(e).hasMessageStartingWith("input: ");
      }
    }
  }

  private static byte[] resealed(byte[] bytes, int tail) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int trailer = bytes.length - tail - 16;
    int body = trailer < 0 ? -1 : file.getInt(trailer);
    if (body < 0 || body > trailer) {
      return bytes;
    }
    return FileSink.toBytes(
        sink -> sink.bytes(file, 0, body).seal(List.of(), file.slice(bytes.length - tail, tail)));
  }

  private static void readSegment(ByteBuffer bytes) {
    SegmentFile segment = new SegmentFile("input", bytes);
    if (segment.type() == SegmentType.NODES) {
      NodeSegment nodes = new NodeSegment(segment);
      for (int row = 0; row < nodes.size(); row++) {
        NodeRow node = nodes.row(row);
        nodes.find(node.high(), node.low());
        nodes.candidates(Attribute.of(NodeColumn.TYPE), Set.of(node.type()));
      }
    } else {
      EdgeSegment edges = new EdgeSegment(segment);
      for (int row = 0; row < edges.size() && segment.extended(); row++) {
        EdgeRow edge = edges.row(row);
        edges.find(edge.from(), edge.to(), edge.type());
        edges.findById(edge.idKey());
        drain(edges.outgoing(edge.from().high(), edge.from().low()), edges::row);
        drain(edges.incoming(edge.to().high(), edge.to().low()), edges::row);
      }
    }
    SegmentChecker.check(segment);
  }

  private static void readIndex(ByteBuffer bytes) {
    IndexFile index = new IndexFile("input", bytes);
    for (String id : RandomChanges.IDS) {
      index.find(Blake3.key(id).high(), Blake3.key(id).low());
    }
    for (int slot = 0; slot < index.keys(); slot++) {
      drain(index.rows(index.key(slot)), row -> {});
    }
    index.file().verifyAll();
  }

  private static void drain(Rows rows, IntConsumer action) {
    for (int row; (row = rows.next()) != Rows.END; ) {
      action.accept(row);
    }
  }

  private static Stream<byte[]> stored(String suffix) throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (Path file : TestStores.files(TestStores.fixture(), suffix)) {
      files.add(Files.readAllBytes(file));
    }
    return files.stream();
  }
}
