namespace FixPipe.Core;

/// <summary>A record of parameters that may be written <c>true</c> for its defaults, or <c>false</c> for none.</summary>
internal interface ISwitch;
