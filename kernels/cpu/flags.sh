#!/bin/sh
# How each file of the library is compiled. Sourced by the build and by clang-tidy's script.
# shellcheck disable=SC2034

# The hashes read bytes as words, which strict aliasing forbids.
COMMON_FLAGS="-std=c11 -O3 -g -fPIC -fvisibility=hidden -fno-strict-aliasing -Wall -Wextra -Werror"

jdk=${JAVA_HOME:-$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")}

# Only a kernel set's own file may use its instructions, as the others run on every processor.
flags_of() {
  case ${1##*/} in
    avx2.c) echo -mavx2 -mbmi -mbmi2 -mpopcnt ;;
    avx512.c)
      echo "$(flags_of avx2.c)" -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512vbmi \
        -mavx512vbmi2 -mprefer-vector-width=512
      ;;
  esac
}

# Whether the library for the target $1 includes the file $2.
is_for() {
  case ${2##*/} in
    avx*.c) [ "${1%%-*}" = x86_64 ] ;;
    neon.c) [ "${1%%-*}" = aarch64 ] ;;
  esac
}
