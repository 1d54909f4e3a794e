/**
 * Indicators: addresses, ranges, names, URLs and hashes, which match by what they mean.
 *
 * <p>{@link dev.trawl.internal.indicator.FeedLine} takes the entries out of a published line, and
 * {@link dev.trawl.internal.indicator.Indicator} parses one. Each has one <em>key</em> in the
 * {@link dev.trawl.internal.indicator.IndicatorTable}. The {@link
 * dev.trawl.internal.indicator.TokenScanner} finds the <em>tokens</em> of a text, asks the table
 * for each key that could cover one, and compares the token with the entries that it gets.
 */
package dev.trawl.internal.indicator;
