/** Ways in which filters and controllers have failed in public projects, each beside its repair. */
package fieldfaults;
