package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.net.URL;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the proposals into one target. */
record ProposalFinder(WebService service, TargetRepository repository) {
  static final List<Status> APPROVED = List.of(Status.APPROVED);
  static final List<Status> OPEN =
      List.of(Status.WORK_IN_PROGRESS, Status.NEEDS_REVIEW, Status.APPROVED);
  private static final List<Status> CLOSED =
      List.of(Status.REJECTED, Status.MERGED, Status.SUPERSEDED);

  /** A mistyped name must not make us read a project's whole history. */
  private static final int PAGES_OF_HISTORY = 3;

  private static final Pattern URL =
      Pattern.compile("https?://[^~]*/(~[\\w.+@/-]+/\\+merge/\\d+)(?:[/?#].*)?");

  /** The address of a proposal, which lies below its source repository. */
  String link(Proposal proposal) {
    return service.link(proposal.source().repository() + "/+merge/" + proposal.id());
  }

  /** Oldest first. {@code seen} also gets those into the repository's other branches. */
  List<Proposal> withStatus(List<Status> statuses, Consumer<ApiEntry> seen) {
    return search(
        statuses,
        entry -> {
          seen.accept(entry);
          return true;
        },
        Integer.MAX_VALUE);
  }

  Optional<Proposal> find(String name) {
    if (name.matches("https?://.*")) {
      return at(name);
    }
    String number = name.replaceFirst("^#", "");
    String ref = "refs/heads/" + name.replaceFirst("^refs/heads/", "");
    Predicate<ApiEntry> named =
        entry ->
            hasNumber(entry, number)
                || entry.has("source_git_path", ref)
                || entry.has(
                    "source_git_path", "refs/tags/" + name.replaceFirst("^refs/tags/", ""));
    List<Proposal> open = search(OPEN, named, Integer.MAX_VALUE);
    List<Proposal> found = open.isEmpty() ? search(CLOSED, named, PAGES_OF_HISTORY) : open;
    Optional<Proposal> numbered = found.stream().filter(one -> one.id().equals(number)).findFirst();
    if (numbered.isEmpty() && open.size() > 1) {
      throw permanent(
          "Several open proposals have a branch named %s; give one of their numbers: %s"
              .formatted(name, String.join(", ", open.stream().map(Proposal::id).toList())));
    }
    return numbered.or(() -> found.stream().reduce((older, newer) -> newer));
  }

  /** Its URL changes when its source repository is renamed or given away; its number does not. */
  Optional<Proposal> find(Change change) {
    String url = change.url();
    if (url == null) {
      return find(change.proposal());
    }
    Predicate<ApiEntry> numbered = entry -> hasNumber(entry, change.proposal());
    return at(url).or(() -> search(APPROVED, numbered, Integer.MAX_VALUE).stream().findFirst());
  }

  /** The proposals of a branch into this target, except Superseded ones. */
  List<Proposal> from(Proposal.Source source) {
    String ref = ProposalParser.ref(source);
    Predicate<ApiEntry> wanted =
        entry -> entry.has("source_git_path", ref) && repository.receives(entry);
    // The branch's own list is short, but disappears when the branch is deleted after landing.
    String branch = source.repository() + "/+ref/" + Operation.encodePath(source.branch());
    List<ApiEntry> entries =
        service
            .findAll(branch + "/landing_targets", wanted)
            .or(() -> service.findAll(source.repository() + "/landing_targets", wanted))
            .orElseThrow(() -> service.unseen(source.repository()));
    List<Proposal> readable = read(entries);
    if (readable.size() < entries.size()) {
      // A shorter list would have the dependent rejected for having no prerequisite proposal.
      throw permanent("The bot's account may not read all of the proposal for " + source.branch());
    }
    return readable.stream().filter(found -> found.status() != Status.SUPERSEDED).toList();
  }

  /** A page has the same path on every web host of Launchpad's as in the web service. */
  private Optional<Proposal> at(String url) {
    var page = URL.matcher(url.replaceAll("(?i)%7E", "~").replaceAll("(?i)%2B", "+"));
    return page.matches() && !page.group(1).contains("/../")
        ? service
            .find(page.group(1))
            .filter(repository::receives)
            .flatMap(entry -> ProposalParser.read(entry, service))
        : Optional.empty();
  }

  private List<Proposal> search(List<Status> statuses, Predicate<ApiEntry> test, int mostPages) {
    var operation = Operation.named("getMergeProposals");
    for (Status status : statuses) {
      operation = operation.bare("status", status.toString());
    }
    String query = "?" + operation.form();
    Predicate<ApiEntry> wanted = test.and(repository::receives);
    Optional<List<ApiEntry>> found =
        service.findAll(repository.pollingLink() + query, wanted, mostPages);
    if (found.isEmpty()) {
      repository.forget();
      found = service.findAll(repository.entry().link() + query, wanted, mostPages);
    }
    return read(found.orElseThrow(() -> service.unseen(repository.entry().link() + query)));
  }

  private List<Proposal> read(List<ApiEntry> entries) {
    return entries.stream()
        .flatMap(entry -> ProposalParser.read(entry, service).stream())
        .sorted(
            Comparator.comparing((Proposal one) -> one.id().length()).thenComparing(Proposal::id))
        .toList();
  }

  private static boolean hasNumber(ApiEntry entry, String number) {
    return ApiEntry.lastSegment(entry.link()).equals(number);
  }
}
