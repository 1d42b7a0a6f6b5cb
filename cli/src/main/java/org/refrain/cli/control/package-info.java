/**
 * The commands that talk to a running daemon.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.control;

import org.jspecify.annotations.NullMarked;
