// Memory outside Java's heap for large tables that are read at random.
#ifndef TRAWL_HUGE_PAGES_H
#define TRAWL_HUGE_PAGES_H

#include <stddef.h>

// Zeroed memory, in huge pages where the system has them, or NULL.
void *allocate_pages(size_t bytes);

void free_pages(void *pages, size_t bytes);

#endif
