// All of Trawl's device code, as one unit. clang compiles it to trawl.ptx (see ./build). The OpenCL
// driver compiles the same text at run time, after the host has pasted these files in.
#include "portability.h"
#include "hashes.h"
#include "filter.h"
#include "automata.h"
#include "bases.h"
#include "edits.h"
#include "mismatch_index.h"
#include "kmer_index.h"
#include "breaks.h"
#include "lookup.h"
