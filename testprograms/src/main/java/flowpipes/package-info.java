/** Nonlinear loops that end or settle, which are followed step by step. */
package flowpipes;
