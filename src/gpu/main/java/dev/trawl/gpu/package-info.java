/**
 * The device pipeline: the backend SPI, written once over a thin {@link dev.trawl.gpu.Driver}. Not
 * a public API; the core finds the backends by itself.
 *
 * <p>A {@link dev.trawl.gpu.DeviceSession} uploads tables once. It lends each text a {@link
 * dev.trawl.gpu.CallBuffers}: a queue with its own pinned and device buffers. The work of different
 * queues overlaps. The kernels are in {@code kernels/}; {@code docs/internals/gpu.md} has the whole
 * picture.
 */
@NullMarked
package dev.trawl.gpu;

import org.jspecify.annotations.NullMarked;
