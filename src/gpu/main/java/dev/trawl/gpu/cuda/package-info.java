/**
 * The CUDA driver, through JCuda's driver binding. It loads shipped PTX, so no toolkit is needed.
 */
@NullMarked
package dev.trawl.gpu.cuda;

import org.jspecify.annotations.NullMarked;
