/** State in the JDK's own classes and in long arrays. Each true claim has a twin that is barely false. */
package standard;
