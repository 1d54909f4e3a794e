package dev.trawl.testing;

/** One match, in the input with this number. */
public record Found(int input, long start, long end, int id) {}
