/** Lists as they are published: with comments, as hosts files, as tables and as JSON Lines. */
@NullMarked
package dev.trawl.formats.lists;

import org.jspecify.annotations.NullMarked;
