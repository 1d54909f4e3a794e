/** Small parts that every layer uses: byte tricks, primitive lists, threads and storage. */
package dev.trawl.internal.base;
