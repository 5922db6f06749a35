package dev.sediment.storage.model;

/**
 * The 128-bit key by which a store sorts and finds an entity: the first 16 bytes of the BLAKE3
 * digest of its id, as a little-endian number. Both halves are uniformly distributed, so either can
 * be used as a hash code.
 *
 * @param high bytes 8 to 15
 * @param low bytes 0 to 7
 */
public record EntityKey(long high, long low) {}
