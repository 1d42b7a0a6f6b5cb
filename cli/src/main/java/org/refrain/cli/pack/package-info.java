/**
 * The commands that pack a file against a folder, and restore it.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.pack;

import org.jspecify.annotations.NullMarked;
