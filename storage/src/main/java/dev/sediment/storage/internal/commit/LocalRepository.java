package dev.sediment.storage.internal.commit;

import dev.sediment.storage.internal.io.Disk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.ManifestFormat;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import java.nio.file.Path;
import java.util.List;

/**
 * The repository of a store whose local folder is the durable copy. The folder's lock excludes
 * other writers, so a plain rename is enough to create a manifest only if it is absent.
 */
public final class LocalRepository implements Repository {
  private final StoreFolder folder;

  /** Touches nothing yet. */
  public LocalRepository(StoreFolder folder) {
    this.folder = folder;
  }

  @Override
  public String name() {
    return folder.root().toString();
  }

  @Override
  public List<Long> versions() {
    return ManifestFormat.versions(folder.list(folder.manifests()));
  }

  @Override
  public Manifest read(long version) {
    try (Disk.MappedFile file = folder.map(path(version))) {
      return ManifestFormat.read(path(version).toString(), file.bytes(), version);
    }
  }

  @Override
  public boolean create(Manifest manifest) {
    folder.write(path(manifest.version()), sink -> ManifestFormat.write(manifest, sink));
    folder.sync(folder.manifests());
    return true;
  }

  /** Keeps only the newest, so that its loss is an error and never a step back. */
  @Override
  public void trim(long newest) {
    versions().stream().filter(version -> version < newest).map(this::path).forEach(folder::delete);
  }

  @Override
  public boolean hasSegments() {
    return folder.list(folder.segments()).stream()
        .anyMatch(name -> SegmentRef.beganOf(name).isPresent());
  }

  @Override
  public void publish(OpenSegment segment) {}

  @Override
  public OpenSegment open(SegmentRef ref) {
    return OpenSegment.open(folder, ref);
  }

  /** Nothing to do: each file goes when its last snapshot closes. */
  @Override
  public void retire(List<SegmentRef> refs) {}

  private Path path(long version) {
    return folder.manifests().resolve(ManifestFormat.fileName(version));
  }
}
