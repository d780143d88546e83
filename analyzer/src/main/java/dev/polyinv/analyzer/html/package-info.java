/**
 * Takes a report with its evidence, and gives one self-contained web page. The text is laid out by a Mustache template,
 * which escapes it, and the page's own script draws the plots from data in the page.
 */
@NullMarked
package dev.polyinv.analyzer.html;

import org.jspecify.annotations.NullMarked;
