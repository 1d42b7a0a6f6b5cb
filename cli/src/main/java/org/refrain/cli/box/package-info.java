/**
 * The commands that set up, check and run a box.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.box;

import org.jspecify.annotations.NullMarked;
