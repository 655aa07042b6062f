namespace FixPipe.Core;

/// <summary>A step whose files need not exist yet. It reads only those that <see cref="PathPattern.Files"/> lists.</summary>
internal interface IMayLackFiles;
