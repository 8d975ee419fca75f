package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.model.config.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show a proposal, and why it is or is not landing.")
final class ShowCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "TARGET", description = "A section or a remote.")
  String targetName = "";

  @Parameters(index = "1", paramLabel = "PROPOSAL", description = "A number, a URL or a branch.")
  String name = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    NamedTarget named = NamedTarget.find(tarmac, targetName);
    Target target = named.target();
    try (Forges forges = new Forges(named.config())) {
      Forge forge = forges.of(target);
      ProposalDetails details = forge.details(proposal(forge, target, name));
      var report = new ProposalReport(target, details, named.explainer(forges).of(target, details));
      System.out.println(json ? report.json().toPrettyString() : report.text());
    }
    return 0;
  }
}
