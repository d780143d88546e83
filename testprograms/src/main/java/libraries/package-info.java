/** Drivers that configure a filter or a meter from a third-party jar and then feed it. */
package libraries;
