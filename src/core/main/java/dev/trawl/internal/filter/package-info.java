/**
 * The feed-forward Bloom filter. {@link dev.trawl.internal.filter.Filter#build} turns a list and a
 * {@link dev.trawl.internal.filter.FilterShape} into tables; a scanner finds the windows of a text
 * that pass; and {@link dev.trawl.internal.filter.FeedForward} finds the patterns that those
 * windows could belong to. {@code docs/internals/filter.md} explains the design.
 */
package dev.trawl.internal.filter;
