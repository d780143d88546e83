/**
 * Dense linear algebra for the solver: matrices on the heap and off it, the few kernels that it spends its time in, and a
 * Cholesky factorisation by bands. The kernels run on OpenBLAS, or on ojAlgo where that cannot load. No result depends
 * on the number of threads.
 */
@NullMarked
package dev.polyinv.engine.linear;

import org.jspecify.annotations.NullMarked;
