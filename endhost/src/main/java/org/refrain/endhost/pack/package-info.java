/** SyncCoding for files: LZMA, primed on the most similar files of a folder that both sides hold. */
@NullMarked
package org.refrain.endhost.pack;

import org.jspecify.annotations.NullMarked;
