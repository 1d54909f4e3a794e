/** What bytes mean as text: where lines and words end, and how case folds. */
package dev.trawl.internal.text;
