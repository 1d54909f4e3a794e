// Maps a list's file, so that a lookup table can point into it. A process maps one at a time.
#ifndef TRAWL_MAPPED_LIST_H
#define TRAWL_MAPPED_LIST_H

#include <stdbool.h>
#include <stddef.h>

// The bytes of an open file of this size, with a page of padding after them. Returns NULL if they
// cannot be mapped, or if another list is mapped.
void *map_list(int descriptor, size_t size);

// As MappedList.State.
typedef enum { LIST_UNTOUCHED, LIST_TOUCHED, LIST_CUT } ListState;

ListState list_state(void);

void unmap_list(void);

#endif
