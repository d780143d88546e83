/**
 * Dense linear algebra for the solver: a matrix, the few kernels that it spends its time in, and a Cholesky
 * factorisation by tiles. The kernels run on OpenBLAS, or on ojAlgo for small work and where OpenBLAS cannot load. No
 * result depends on the number of threads.
 */
@NullMarked
package dev.polyinv.engine.linear;

import org.jspecify.annotations.NullMarked;
