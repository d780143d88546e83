/**
 * The whole pipeline as one API. {@link dev.polyinv.analyzer.Analyzer} takes jars and class folders, and gives a
 * {@link dev.polyinv.analyzer.Report}.
 */
@NullMarked
package dev.polyinv.analyzer;

import org.jspecify.annotations.NullMarked;
