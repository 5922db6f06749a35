package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.run.ResultCursor;
import dev.sediment.query.gremlin.internal.wire.WireFormat;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.ResultLimit;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Collects the responses to one query. None is sent until all are known, so a driver gets either
 * every result or an error, and a slow one holds neither a thread nor a snapshot.
 */
final class Responses {
  /** A batch ends early at this size. Drivers refuse a message of more than 10 MiB by default. */
  private static final int FULL_BYTES = 4 << 20;

  /** What a message takes in Jetty's queue, besides its bytes. */
  private static final int MESSAGE_OVERHEAD = 256;

  /** Who gets the responses: which request they name, and what its driver can read. */
  record Addressee(@Nullable UUID requestId, WireFormat format, @Nullable String userAgent) {
    /**
     * A driver fails on a type that it has no reader for, and the npm driver takes Node.js along.
     */
    Set<DataType> unreadable() {
      if (userAgent == null || !format.equals(WireFormat.GRAPHBINARY)) {
        return Set.of();
      } else if (userAgent.contains("Gremlin-Javascript")) {
        return Set.of(DataType.TREE, DataType.TRAVERSALMETRICS);
      }
      return userAgent.contains("Gremlin-Python") ? Set.of(DataType.TREE) : Set.of();
    }
  }

  private final Addressee addressee;
  private final DriverQuery query;
  private final boolean batched;
  private final ResultLimit limit;
  private final MemoryPool.Share memory;
  private final List<ByteBuffer> buffers = new ArrayList<>();

  /**
   * Creates one that makes a message of each batch, or one message in all if not {@code batched}.
   */
  Responses(
      Addressee addressee,
      DriverQuery query,
      boolean batched,
      ResultLimit limit,
      MemoryPool.Share memory) {
    this.addressee = addressee;
    this.query = query;
    this.batched = batched;
    this.limit = limit;
    this.memory = memory;
  }

  /** Returns a whole response that has no results. */
  static ByteBuffer bare(WireFormat format, WireFormat.Status status) {
    return join(
        List.of(ByteBuffer.wrap(format.head(status, -1)), ByteBuffer.wrap(format.tail(-1))));
  }

  /** Returns a buffer for each batch, or the pieces of the one message. */
  List<ByteBuffer> buffers() {
    return buffers;
  }

  void takeAll(ResultCursor results) {
    boolean more = results.advance();
    if (batched && !more) {
      buffers.add(bare(addressee.format(), status(DriverStatus.NO_CONTENT)));
      return;
    }
    do {
      more = takeBatch(results, more);
    } while (more);
  }

  /** Begins at the cursor's current result if it has one, and returns whether more follow. */
  private boolean takeBatch(ResultCursor results, boolean any) {
    WireFormat format = addressee.format();
    Set<DataType> unreadable = addressee.unreadable();
    long heldBefore = memory.held();
    Body batch = new Body(memory::add).limitedTo(limit);
    int count = 0;
    boolean more = any;
    while (more && !(batched && (count == query.batchSize() || batch.size() >= FULL_BYTES))) {
      if (count++ > 0) {
        batch.write(format.separator());
      }
      results.write(format, query.withProperties(), unreadable, batch);
      more = results.advance();
    }
    WireFormat.Status status = status(more ? DriverStatus.PARTIAL_CONTENT : DriverStatus.SUCCESS);
    List<ByteBuffer> pieces = new ArrayList<>(batch.buffers());
    pieces.add(0, ByteBuffer.wrap(format.head(status, count)));
    pieces.add(ByteBuffer.wrap(format.tail(count)));
    if (batched) {
      // A message must be one frame, because the Java driver does not join fragments.
      memory.add(batch.size());
      ByteBuffer message = join(pieces);
      memory.resize(heldBefore + message.remaining() + MESSAGE_OVERHEAD);
      buffers.add(message);
    } else {
      buffers.addAll(pieces);
    }
    return more;
  }

  private WireFormat.Status status(int code) {
    return new WireFormat.Status(addressee.requestId(), code);
  }

  private static ByteBuffer join(List<ByteBuffer> pieces) {
    long bytes = pieces.stream().mapToLong(ByteBuffer::remaining).sum();
    ByteBuffer whole = ByteBuffer.allocate(Math.toIntExact(bytes));
    pieces.forEach(whole::put);
    return whole.flip();
  }
}
