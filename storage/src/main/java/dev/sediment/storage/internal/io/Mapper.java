package dev.sediment.storage.internal.io;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;

/**
 * Maps files so that they can be unmapped on demand. If that were left to the garbage collector, a
 * deleted file would keep its disk space until a collection happened to run. Java 22 has an API for
 * this, and Java 17 only {@code sun.misc.Unsafe}; this class calls either by reflection, so that
 * one build serves both.
 */
final class Mapper {
  private static final boolean HAS_ARENAS = Runtime.version().feature() >= 22;

  private Mapper() {}

  static Disk.MappedFile map(FileChannel channel, MapMode mode) throws IOException {
    try {
      return HAS_ARENAS ? mapInArena(channel, mode) : mapWithCleaner(channel, mode);
    } catch (ReflectiveOperationException e) {
      if (e instanceof InvocationTargetException && e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new IOException("this JVM cannot map a file", e);
    }
  }

  private static Disk.MappedFile mapInArena(FileChannel channel, MapMode mode)
      throws ReflectiveOperationException, IOException {
    Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
    Object arena = arenaType.getMethod("ofShared").invoke(null);
    Object segment =
        FileChannel.class
            .getMethod("map", MapMode.class, long.class, long.class, arenaType)
            .invoke(channel, mode, 0L, channel.size(), arena);
    Object bytes =
        Class.forName("java.lang.foreign.MemorySegment").getMethod("asByteBuffer").invoke(segment);
    return mapping((ByteBuffer) bytes, arenaType.getMethod("close"), arena);
  }

  private static Disk.MappedFile mapWithCleaner(FileChannel channel, MapMode mode)
      throws ReflectiveOperationException, IOException {
    Class<?> unsafeType = Class.forName("sun.misc.Unsafe");
    var instance = unsafeType.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    ByteBuffer bytes = channel.map(mode, 0, channel.size());
    return mapping(
        bytes, unsafeType.getMethod("invokeCleaner", ByteBuffer.class), instance.get(null), bytes);
  }

  private static Disk.MappedFile mapping(
      ByteBuffer bytes, Method free, Object target, Object... arguments) {
    return new Disk.MappedFile(
        bytes.order(ByteOrder.LITTLE_ENDIAN),
        () -> {
          try {
            free.invoke(target, arguments);
          } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JVM cannot unmap a file", e);
          }
        });
  }
}
