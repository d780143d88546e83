/** What every rule reads and gives: the regions proved so far, new regions and spans, or a rejection. It knows no rule. */
@NullMarked
package dev.polyinv.check.premise;

import org.jspecify.annotations.NullMarked;
