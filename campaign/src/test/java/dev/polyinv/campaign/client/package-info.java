/**
 * The most general client. Takes compiled classes and what a report says is proved of them, uses them on the real JVM
 * in any way that the report's assumptions allow, and gives the first value that is outside the proof. It knows the
 * analyzer only by its reports.
 */
@NullMarked
package dev.polyinv.campaign.client;

import org.jspecify.annotations.NullMarked;
