package io.tarmac4j.model.testing;

import io.tarmac4j.model.config.ForgeSyntax;
import java.util.List;

/** Lets this module's tests name targets. It has no prefix where the real forges are present. */
public final class StandInSyntax implements ForgeSyntax {
  @Override
  public List<String> prefixes() {
    boolean real = getClass().getResource("/io/tarmac4j/forge/ForgeProvider.class") != null;
    return real ? List.of() : List.of("git", "lp");
  }

  @Override
  public String repositoryForm() {
    return "NAME";
  }
}
