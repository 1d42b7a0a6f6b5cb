/**
 * The commands that read captures.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.capture;

import org.jspecify.annotations.NullMarked;
