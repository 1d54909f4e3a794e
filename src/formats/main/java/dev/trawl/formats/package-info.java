/**
 * Compressed, archived and encoded files. {@link dev.trawl.formats.Opener} detects compression and
 * encoding from a file's first bytes and yields UTF-8; a plain file passes through and stays
 * seekable. {@link dev.trawl.formats.Texts} is for users of the library; the other classes may
 * change in any release.
 */
@NullMarked
package dev.trawl.formats;

import org.jspecify.annotations.NullMarked;
