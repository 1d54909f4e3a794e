/**
 * Dictionary files, whose format is in {@code docs/internals/formats.md}. The options and the
 * patterns define the dictionary, and their format never changes. The tables only save time: where
 * they do not suit a release or a search, they are built again from the patterns.
 *
 * <p>Any change to a hash, to the meaning of a filter's dimensions or to the fields of {@code
 * StoredTables} needs a new {@link dev.trawl.spi.Backend#TABLE_LAYOUT}.
 */
package dev.trawl.internal.store;
