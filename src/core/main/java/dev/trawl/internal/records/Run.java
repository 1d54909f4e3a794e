package dev.trawl.internal.records;

/**
 * The records {@code [first, end)} of a {@link RecordTable}, which follow one another in an input.
 *
 * @param raw the text in which the table gives their places
 * @param offset where index 0 of that text would be in the input
 * @param lines what to add to a record's {@link RecordTable#line} to count from its slice's start
 * @param recordsBefore how many of its slice's records come before the first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Run(byte[] raw, long offset, int first, int end, int lines, int recordsBefore) {}
