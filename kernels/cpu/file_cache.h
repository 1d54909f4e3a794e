// Reads a file from the page cache straight into a pinned array. The JDK would read into a buffer
// of its own and copy from there. A pinned array delays garbage collection, so no read waits for a
// disk.
#ifndef TRAWL_FILE_CACHE_H
#define TRAWL_FILE_CACHE_H

#include <jni.h>
#include <stddef.h>

// The descriptor behind one of the JDK's file channels, or -1 if the channel is of another kind.
int descriptor_of(JNIEnv *env, jobject channel);

// Returns how many bytes it read: 0 if they are not cached, and after any error. The rest of
// the range may be overwritten.
size_t read_cached(int descriptor, char *into, size_t length, long position);

#endif
