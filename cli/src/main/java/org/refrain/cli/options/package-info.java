/**
 * Options that several groups of commands share.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.options;

import org.jspecify.annotations.NullMarked;
