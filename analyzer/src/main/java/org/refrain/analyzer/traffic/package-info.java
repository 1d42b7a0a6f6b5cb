/** Turns captured packets into the frames that would cross the link, and tells which way each goes. */
@NullMarked
package org.refrain.analyzer.traffic;

import org.jspecify.annotations.NullMarked;
