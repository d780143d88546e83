/** Drivers that configure a filter from a third-party jar and then feed it. */
package libraries;
