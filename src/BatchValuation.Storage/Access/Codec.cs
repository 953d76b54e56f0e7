using System.Data.Common;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Storage.Access;

/// <summary>How values of one type are read from a query and written to a binary COPY.</summary>
internal class Codec<T>
{
    public static Codec<T> Instance { get; } = (Codec<T>)Create();

    public virtual T Read(DbDataReader reader, int ordinal) => reader.GetFieldValue<T>(ordinal);

    public virtual void Write(CopyWriter copy, T value) =>
        throw new NotSupportedException($"{typeof(T).Name} is only ever read.");

    private static object Create()
    {
        var type = typeof(T);
        if (Nullable.GetUnderlyingType(type) is { } inner)
            return Activator.CreateInstance(typeof(NullableCodec<>).MakeGenericType(inner))!;
        if (type == typeof(DayCount))
            return new TextCodec<DayCount>(text => IndexSettings.DayCounts[text], IndexSettings.Spell);
        if (type == typeof(DateList))
            return new TextCodec<DateList>(text => new DateList(text), list => list.Text);
        if (type == typeof(NotionalSchedule))
            return new TextCodec<NotionalSchedule>(text => new NotionalSchedule(text), schedule => schedule.Text);
        if (type == typeof(RateSchedule))
            return new TextCodec<RateSchedule>(text => new RateSchedule(text), schedule => schedule.Text);
        if (type.IsEnum)
            return Activator.CreateInstance(typeof(EnumCodec<>).MakeGenericType(type))!;
        if (type == typeof(Tenor))
            return new TextCodec<Tenor>(Tenor.Parse, tenor => tenor.ToString());
        if (type == typeof(CurveTerm))
            return new TextCodec<CurveTerm>(CurveTerm.Parse, term => term.ToString());
        return Plain(type) ?? new Codec<T>();
    }

    private static object? Plain(Type type)
    {
        if (type == typeof(double))
            return new PlainCodec<double>((reader, i) => reader.GetDouble(i), (copy, value) => copy.Write(value));
        if (type == typeof(string))
            return new PlainCodec<string>((reader, i) => reader.GetString(i), (copy, value) => copy.Write(value));
        if (type == typeof(bool))
            return new PlainCodec<bool>((reader, i) => reader.GetBoolean(i), (copy, value) => copy.Write(value));
        if (type == typeof(int))
            return new PlainCodec<int>((reader, i) => reader.GetInt32(i), (copy, value) => copy.Write(value));
        if (type == typeof(long))
            return new PlainCodec<long>((reader, i) => reader.GetInt64(i), (copy, value) => copy.Write(value));
        if (type == typeof(DateOnly))
        {
            return new PlainCodec<DateOnly>(
                (reader, i) => reader.GetFieldValue<DateOnly>(i),
                (copy, value) => copy.Write(value)
            );
        }
        if (type == typeof(string[]))
        {
            return new PlainCodec<string[]>(
                (reader, i) => reader.GetFieldValue<string[]>(i),
                (copy, value) => copy.Write(value)
            );
        }

        if (type == typeof(int[]))
        {
            return new PlainCodec<int[]>(
                (reader, i) => reader.GetFieldValue<int[]>(i),
                (copy, value) => copy.Write(value)
            );
        }
        return type == typeof(double[])
            ? new PlainCodec<double[]>(
                (reader, i) => reader.GetFieldValue<double[]>(i),
                (copy, value) => copy.Write(value)
            )
            : null;
    }
}

internal class TextCodec<T>(Func<string, T> parse, Func<T, string> format) : Codec<T>
{
    public override T Read(DbDataReader reader, int ordinal) => parse(reader.GetString(ordinal));

    public override void Write(CopyWriter copy, T value) => copy.Write(format(value));
}

internal sealed class EnumCodec<T>() : TextCodec<T>(EnumNames.Parse<T>, EnumNames.Name)
    where T : struct, Enum;

internal sealed class NullableCodec<T> : Codec<T?>
    where T : struct
{
    public override T? Read(DbDataReader reader, int ordinal) => Codec<T>.Instance.Read(reader, ordinal);

    public override void Write(CopyWriter copy, T? value) => Codec<T>.Instance.Write(copy, value!.Value);
}

/// <summary>
/// A type that both sides know, read by the reader's own method for it, which is quicker than the generic one.
/// </summary>
internal sealed class PlainCodec<T>(Func<DbDataReader, int, T> read, Action<CopyWriter, T> write) : Codec<T>
{
    public override T Read(DbDataReader reader, int ordinal) => read(reader, ordinal);

    public override void Write(CopyWriter copy, T value) => write(copy, value);
}
