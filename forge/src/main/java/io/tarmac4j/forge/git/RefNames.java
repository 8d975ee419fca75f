package io.tarmac4j.forge.git;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;

/** Sets of full ref names, in which a name that ends in a slash stands for all refs beneath it. */
final class RefNames {
  private RefNames() {}

  static boolean include(Set<String> names, String ref) {
    for (int slash = ref.indexOf('/'); slash >= 0; slash = ref.indexOf('/', slash + 1)) {
      if (names.contains(ref.substring(0, slash + 1))) {
        return true;
      }
    }
    return names.contains(ref);
  }

  /** No remote has a ref with an illegal name, and git would read such a name as a refspec. */
  static Set<String> valid(Collection<String> names) {
    var valid = new LinkedHashSet<>(names);
    valid.removeIf(
        name ->
            !name.startsWith(Constants.R_REFS)
                || !Repository.isValidRefName(name.endsWith("/") ? name + "x" : name));
    return valid;
  }
}
