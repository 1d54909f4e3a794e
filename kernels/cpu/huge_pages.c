#include "huge_pages.h"

#include <linux/mman.h>
#include <sys/mman.h>

// Strict C11 hides this declaration.
int madvise(void *address, size_t length, int advice);

void *allocate_pages(size_t bytes) {
  void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): MAP_FAILED is defined that way.
  if (pages == MAP_FAILED) return NULL;
  madvise(pages, bytes, MADV_HUGEPAGE);
  return pages;
}

void free_pages(void *pages, size_t bytes) { munmap(pages, bytes); }
