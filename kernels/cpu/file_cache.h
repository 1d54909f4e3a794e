// Copies straight between the page cache and a pinned array. The JDK would copy once more, through
// a buffer of its own. A pinned array delays garbage collection, so no read waits for a disk, and
// no write for another program.
#ifndef TRAWL_FILE_CACHE_H
#define TRAWL_FILE_CACHE_H

#include <jni.h>
#include <stddef.h>

// The descriptor behind one of the JDK's file channels, or -1 if the channel is of another kind.
int descriptor_of(JNIEnv *env, jobject channel);

// Returns how many bytes it read: 0 if they are not cached, and after any error. The rest of
// the range may be overwritten.
size_t read_cached(int descriptor, char *into, size_t length, long position);

// Returns how many bytes it wrote: 0 to a pipe, a socket or a terminal, and after any error.
size_t write_to_file(int descriptor, const char *bytes, size_t length);

#endif
