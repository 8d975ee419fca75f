package io.tarmac4j.forge.launchpad.fake;

import java.util.List;
import java.util.Map;

/** A branch. It has an address only while it exists in Git, but proposals go on naming it. */
final class FakeBranch extends Entry {
  final FakeRepository repository;
  final String name;

  FakeBranch(FakeRepository repository, String name) {
    super(repository.site, repository.path() + "/+ref/" + name, "git_ref");
    this.repository = repository;
    this.name = name;
  }

  String ref() {
    return name.startsWith("refs/") ? name : "refs/heads/" + name;
  }

  String tip() {
    return repository.tip(name);
  }

  boolean is(FakeBranch other) {
    return path().equals(other.path());
  }

  @Override
  void describe(Map<String, Object> fields) {
    fields.put("path", ref());
    fields.put("commit_sha1", tip());
    fields.put("repository_link", repository);
  }

  @Override
  Map<String, List<? extends Entry>> collections() {
    return Map.of(
        "landing_candidates",
            repository.proposalsInto(p -> is(p.target) && FakeRepository.isOpen(p)),
        "landing_targets", repository.proposalsFrom(p -> is(p.source)));
  }
}
