/**
 * Takes a seed and gives the source of a class with one property. Its arithmetic is trivial, and its Java is not: each
 * subject mixes a few features from the text files of this package, each in a harmful or a harmless variant.
 */
@NullMarked
package dev.polyinv.campaign.client.subject;

import org.jspecify.annotations.NullMarked;
