package dev.sediment.storage.model;

/**
 * An entity's 128-bit key: the first 16 bytes of the BLAKE3 digest of its id, as a little-endian
 * number. Both halves are uniform, so either serves as a hash code.
 *
 * @param high bytes 8 to 15
 * @param low bytes 0 to 7
 */
public record EntityKey(long high, long low) {}
