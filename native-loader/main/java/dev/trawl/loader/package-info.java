/**
 * All loading of native code, and the words for each way in which it fails. Not a public API.
 *
 * <pre>{@code
 * if (Binding.CUDA.seesGpu()) { // Looks at a few files.
 *   Binding.CUDA.load(); // Or throws a BackendException with a cause and a remedy.
 * }
 * }</pre>
 */
@NullMarked
package dev.trawl.loader;

import org.jspecify.annotations.NullMarked;
