/** What an analysis found, as plain records, and the advice that follows from it. */
@NullMarked
package org.refrain.analyzer.report;

import org.jspecify.annotations.NullMarked;
