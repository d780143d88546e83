/** Filters and controllers as people write them, with state in fields and arrays. */
package control;
