/**
 * Takes results, and gives them as text, JSON, SARIF or JUnit XML.
 */
@NullMarked
package dev.polyinv.analyzer.report;

import org.jspecify.annotations.NullMarked;
