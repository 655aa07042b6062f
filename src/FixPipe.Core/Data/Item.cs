namespace FixPipe.Core;

/// <summary>A value with its keys. The value may lie in the cache, so hold on to what <see cref="Load{T}"/> returns.</summary>
public sealed class Item
{
    public Item(Keys keys, Value value)
        : this(keys, new HeldValue(value))
    {
    }

    internal Item(Keys keys, ValueHandle handle) => (Keys, Handle) = (keys, handle);

    public Keys Keys { get; }

    public Kind Kind => Handle.Kind;

    internal ValueHandle Handle { get; }

    public T Load<T>()
        where T : Value
    {
        LongArrays.Expect(Handle);
        return (T)Handle.Load();
    }

    internal Item WithKeys(Keys keys) => new(keys, Handle);
}
