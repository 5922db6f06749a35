package dev.sediment.benchmarks.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** An open RocksDB with the four column families of {@link RocksRecords}, and their tuning. */
final class RocksTables implements AutoCloseable {
  /** Holds the whole graph uncompressed, as the page cache does for Sediment. */
  private static final long BLOCK_CACHE_BYTES = 2L << 30;

  final RocksDB db;
  final List<ColumnFamilyHandle> all = new ArrayList<>();
  final ColumnFamilyHandle entities;
  final ColumnFamilyHandle types;
  final ColumnFamilyHandle outgoing;
  final ColumnFamilyHandle incoming;

  private final Deque<AbstractNativeReference> owned = new ArrayDeque<>();

  /** A call into RocksDB. */
  interface Call<T> {
    T run() throws RocksDBException;
  }

  RocksTables(Path folder) {
    RocksDB.loadLibrary();
    BlockBasedTableConfig tables =
        new BlockBasedTableConfig()
            .setBlockCache(own(new LRUCache(BLOCK_CACHE_BYTES)))
            .setFilterPolicy(own(new BloomFilter(10)))
            .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash);
    ColumnFamilyOptions byKey =
        own(new ColumnFamilyOptions())
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setMaxWriteBufferNumber(4)
            .setTableFormatConfig(tables);
    ColumnFamilyOptions byPrefix =
        own(new ColumnFamilyOptions(byKey))
            .useFixedLengthPrefixExtractor(RocksRecords.HASH_BYTES)
            .setTableFormatConfig(tables.setWholeKeyFiltering(false));
    // Without a write-ahead log, only an atomic flush keeps the families in step after a crash.
    DBOptions options =
        own(new DBOptions())
            .setCreateIfMissing(true)
            .setCreateMissingColumnFamilies(true)
            .setAtomicFlush(true)
            .setMaxBackgroundJobs(Math.max(2, Runtime.getRuntime().availableProcessors()));
    List<ColumnFamilyDescriptor> families =
        List.of(
            new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, byKey),
            new ColumnFamilyDescriptor("types".getBytes(UTF_8), byKey),
            new ColumnFamilyDescriptor("outgoing".getBytes(UTF_8), byPrefix),
            new ColumnFamilyDescriptor("incoming".getBytes(UTF_8), byPrefix));
    db = own(unchecked(() -> RocksDB.open(options, folder.toString(), families, all)));
    all.forEach(owned::push);
    entities = all.get(0);
    types = all.get(1);
    outgoing = all.get(2);
    incoming = all.get(3);
  }

  static <T> T unchecked(Call<T> call) {
    try {
      return call.run();
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  static IllegalStateException failure(RocksDBException cause) {
    return new IllegalStateException("RocksDB failed: " + cause.getMessage(), cause);
  }

  /** Has a native object closed with the database. */
  <T extends AbstractNativeReference> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  @Override
  public void close() {
    owned.forEach(AbstractNativeReference::close);
  }
}
