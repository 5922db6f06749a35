package dev.sediment.storage.model;

/**
 * A problem that an operator should know about, but that does not stop the store.
 *
 * @param code a stable name for the kind of problem, such as {@code commits_failing}
 * @param detail what is wrong and where, in whole sentences. It may quote users' data.
 */
public record Warning(String code, String detail) {}
