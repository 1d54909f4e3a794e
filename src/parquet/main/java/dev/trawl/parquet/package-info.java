/**
 * Reads and copies Parquet. A run loads this module only when it meets such a file.
 *
 * <p>A {@code PageReader} decompresses the pages of one column, a {@code ColumnCursor} steps
 * through their levels and values, and a {@code RowAssembler} makes rows of several cursors. A
 * {@code RowCopier} writes the kept rows of a file.
 *
 * <p>parquet-java reads and writes the footer and the headers, decodes deltas, and encodes pages.
 * Its file reader needs Hadoop, makes an object of each value, and allocates whatever a damaged
 * file declares, so it is not used.
 */
package dev.trawl.parquet;
