/** The one list of figures that feeds {@code stats}, its JSON, the metrics and the manual. */
@NullMarked
package org.refrain.common.stats;

import org.jspecify.annotations.NullMarked;
