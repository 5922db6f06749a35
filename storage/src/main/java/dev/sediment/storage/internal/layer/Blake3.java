package dev.sediment.storage.internal.layer;

import dev.sediment.storage.model.EntityKey;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Derives keys from ids. An id of up to one chunk (1 KiB) is hashed here, and a longer one by
 * Commons Codec. CONTRIBUTING.md says why the library does not hash them all.
 */
public final class Blake3 {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int[] IV = {
    0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19
  };
  private static final int BLOCK = 64;
  private static final int CHUNK = 1024;
  private static final int CHUNK_START = 1;
  private static final int CHUNK_END = 2;
  private static final int ROOT = 8;

  private Blake3() {}

  /** Returns the key of an id. */
  public static EntityKey key(String id) {
    return key(Text.encode(id));
  }

  /** Returns the first 16 bytes of the digest. */
  public static EntityKey key(byte[] id) {
    if (id.length > CHUNK) {
      ByteBuffer digest = ByteBuffer.wrap(org.apache.commons.codec.digest.Blake3.hash(id));
      digest.order(ByteOrder.LITTLE_ENDIAN);
      return new EntityKey(digest.getLong(8), digest.getLong(0));
    }
    int[] chain = IV.clone();
    int at = 0;
    int flags = CHUNK_START;
    for (; id.length - at > BLOCK; at += BLOCK, flags = 0) {
      compress(chain, id, at, BLOCK, flags);
    }
    byte[] last = new byte[BLOCK];
    System.arraycopy(id, at, last, 0, id.length - at);
    compress(chain, last, 0, id.length - at, flags | CHUNK_END | ROOT);
    return new EntityKey(join(chain[2], chain[3]), join(chain[0], chain[1]));
  }

  private static long join(int low, int high) {
    return Integer.toUnsignedLong(low) | (long) high << 32;
  }

  // Each pair of lines in a round is one application of the specification's G function.
  // spotless:off
  private static void compress(int[] chain, byte[] block, int at, int length, int flags) {
    int m0 = word(block, at), m1 = word(block, at + 4), m2 = word(block, at + 8), m3 = word(block, at + 12);
    int m4 = word(block, at + 16), m5 = word(block, at + 20), m6 = word(block, at + 24), m7 = word(block, at + 28);
    int m8 = word(block, at + 32), m9 = word(block, at + 36), ma = word(block, at + 40), mb = word(block, at + 44);
    int mc = word(block, at + 48), md = word(block, at + 52), me = word(block, at + 56), mf = word(block, at + 60);
    int a0 = chain[0], a1 = chain[1], a2 = chain[2], a3 = chain[3];
    int b0 = chain[4], b1 = chain[5], b2 = chain[6], b3 = chain[7];
    int c0 = IV[0], c1 = IV[1], c2 = IV[2], c3 = IV[3];
    int d0 = 0, d1 = 0, d2 = length, d3 = flags;
    for (int round = 0; round < 7; round++) {
      a0 += b0 + m0; d0 = rotate(d0 ^ a0, 16); c0 += d0; b0 = rotate(b0 ^ c0, 12);
      a0 += b0 + m1; d0 = rotate(d0 ^ a0,  8); c0 += d0; b0 = rotate(b0 ^ c0,  7);
      a1 += b1 + m2; d1 = rotate(d1 ^ a1, 16); c1 += d1; b1 = rotate(b1 ^ c1, 12);
      a1 += b1 + m3; d1 = rotate(d1 ^ a1,  8); c1 += d1; b1 = rotate(b1 ^ c1,  7);
      a2 += b2 + m4; d2 = rotate(d2 ^ a2, 16); c2 += d2; b2 = rotate(b2 ^ c2, 12);
      a2 += b2 + m5; d2 = rotate(d2 ^ a2,  8); c2 += d2; b2 = rotate(b2 ^ c2,  7);
      a3 += b3 + m6; d3 = rotate(d3 ^ a3, 16); c3 += d3; b3 = rotate(b3 ^ c3, 12);
      a3 += b3 + m7; d3 = rotate(d3 ^ a3,  8); c3 += d3; b3 = rotate(b3 ^ c3,  7);
      a0 += b1 + m8; d3 = rotate(d3 ^ a0, 16); c2 += d3; b1 = rotate(b1 ^ c2, 12);
      a0 += b1 + m9; d3 = rotate(d3 ^ a0,  8); c2 += d3; b1 = rotate(b1 ^ c2,  7);
      a1 += b2 + ma; d0 = rotate(d0 ^ a1, 16); c3 += d0; b2 = rotate(b2 ^ c3, 12);
      a1 += b2 + mb; d0 = rotate(d0 ^ a1,  8); c3 += d0; b2 = rotate(b2 ^ c3,  7);
      a2 += b3 + mc; d1 = rotate(d1 ^ a2, 16); c0 += d1; b3 = rotate(b3 ^ c0, 12);
      a2 += b3 + md; d1 = rotate(d1 ^ a2,  8); c0 += d1; b3 = rotate(b3 ^ c0,  7);
      a3 += b0 + me; d2 = rotate(d2 ^ a3, 16); c1 += d2; b0 = rotate(b0 ^ c1, 12);
      a3 += b0 + mf; d2 = rotate(d2 ^ a3,  8); c1 += d2; b0 = rotate(b0 ^ c1,  7);
      // The message permutation: two cycles of eight.
      int first = m0; m0 = m2; m2 = m3; m3 = ma; ma = mc; mc = m9; m9 = mb; mb = m5; m5 = first;
      first = m1; m1 = m6; m6 = m4; m4 = m7; m7 = md; md = me; me = mf; mf = m8; m8 = first;
    }
    chain[0] = a0 ^ c0; chain[1] = a1 ^ c1; chain[2] = a2 ^ c2; chain[3] = a3 ^ c3;
    chain[4] = b0 ^ d0; chain[5] = b1 ^ d1; chain[6] = b2 ^ d2; chain[7] = b3 ^ d3;
  }
  // spotless:on

  private static int word(byte[] block, int at) {
    return (int) INT.get(block, at);
  }

  private static int rotate(int value, int bits) {
    return Integer.rotateRight(value, bits);
  }
}
