namespace FixPipe.Core;

/// <summary>A step that knows what its events are, so that an axis further on can say whose rate it shows.</summary>
internal interface INamesEvents
{
    /// <summary>One of the events, such as "microsaccade".</summary>
    string EventName { get; }
}
