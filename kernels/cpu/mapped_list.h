// Maps a list's file, so that a lookup table can point into it. A process maps one at a time.
#ifndef TRAWL_MAPPED_LIST_H
#define TRAWL_MAPPED_LIST_H

#include <stdbool.h>
#include <stddef.h>

// The bytes of an open file of this size, with padding after them. Returns NULL if they cannot be
// mapped, if another list is mapped, or if the file's time stamp might not show a change.
void *map_list(int descriptor, size_t size);

// These are as MappedList describes them.
bool list_is_untouched(void);
bool detach_list(void);

void unmap_list(void);

#endif
