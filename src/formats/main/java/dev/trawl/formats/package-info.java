/**
 * Files as people save them. {@link dev.trawl.formats.Opener} tells compression and encoding from a
 * file's first bytes and yields UTF-8; a plain file passes through and stays seekable.
 *
 * <pre>{@code
 * try (Content content = Opener.decoding(null, threads).decode(Content.of(path))) {
 *   content.stream().transferTo(out);
 * }
 * }</pre>
 */
@NullMarked
package dev.trawl.formats;

import org.jspecify.annotations.NullMarked;
