/* hyperscan-count PATTERNS TEXT: prints how often the distinct lines of PATTERNS occur in TEXT.
 * Linked with Vectorscan, which has the same interface, it is vectorscan-count. */
#include <err.h>
#include <fcntl.h>
#include <hs/hs.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FAILED = 2 };

struct span {
  const char *start;
  size_t length;
};

static void *allocate(size_t count, size_t size) {
  void *memory = calloc(count > 0 ? count : 1, size);
  if (!memory) err(FAILED, "calloc");
  return memory;
}

static struct span map_file(const char *path) {
  struct stat status;
  int file = open(path, O_RDONLY);
  if (file < 0 || fstat(file, &status) < 0) err(FAILED, "%s", path);
  if (status.st_size > UINT_MAX) errx(FAILED, "%s: one scan takes at most 4 GiB", path);
  void *start = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
  if (start == MAP_FAILED) err(FAILED, "%s", path);
  close(file);
  return (struct span){start, (size_t)status.st_size};
}

static int compare(const void *left, const void *right) {
  const struct span *a = left, *b = right;
  if (a->length != b->length) return a->length < b->length ? -1 : 1;
  return memcmp(a->start, b->start, a->length);
}

/* The lines that are not empty, sorted so that equal ones are neighbours. */
static struct span *sorted_lines(struct span file, size_t *count) {
  size_t most = 1;
  for (size_t i = 0; i < file.length; i++) most += file.start[i] == '\n';
  struct span *lines = allocate(most, sizeof *lines);
  *count = 0;
  for (size_t at = 0; at < file.length;) {
    const char *start = file.start + at;
    const char *newline = memchr(start, '\n', file.length - at);
    size_t length = newline ? (size_t)(newline - start) : file.length - at;
    if (length > 0) lines[(*count)++] = (struct span){start, length};
    at += length + 1;
  }
  qsort(lines, *count, sizeof *lines, compare);
  return lines;
}

static hs_database_t *compile(struct span file) {
  size_t count;
  struct span *lines = sorted_lines(file, &count);
  const char **literals = allocate(count, sizeof *literals);
  size_t *lengths = allocate(count, sizeof *lengths);
  unsigned *flags = allocate(count, sizeof *flags);
  /* Each needs its own ID: matches that share an ID and an end are reported once. */
  unsigned *ids = allocate(count, sizeof *ids);
  unsigned distinct = 0;
  for (size_t i = 0; i < count; i++) {
    if (i > 0 && compare(&lines[i - 1], &lines[i]) == 0) continue;
    literals[distinct] = lines[i].start;
    lengths[distinct] = lines[i].length;
    ids[distinct] = distinct;
    distinct++;
  }
  free(lines);
  hs_database_t *database;
  hs_compile_error_t *error;
  if (hs_compile_lit_multi(literals, flags, ids, lengths, distinct, HS_MODE_BLOCK, NULL, &database,
                           &error) != HS_SUCCESS) {
    errx(FAILED, "%s", error->message);
  }
  free(literals);
  free(lengths);
  free(flags);
  free(ids);
  return database;
}

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *total) {
  (void)id, (void)from, (void)to, (void)flags;
  ++*(unsigned long long *)total;
  return 0;
}

int main(int argc, char **argv) {
  if (argc == 2 && strcmp(argv[1], "--version") == 0) return puts(hs_version()) < 0;
  if (argc != 3) errx(FAILED, "usage: hyperscan-count PATTERNS TEXT");
  hs_database_t *database = compile(map_file(argv[1]));
  struct span text = map_file(argv[2]);
  hs_scratch_t *scratch = NULL;
  unsigned long long total = 0;
  if (hs_alloc_scratch(database, &scratch) != HS_SUCCESS ||
      hs_scan(database, text.start, (unsigned)text.length, 0, scratch, count_match, &total) !=
          HS_SUCCESS) {
    errx(FAILED, "the scan failed");
  }
  printf("%llu\n", total);
  return 0;
}
