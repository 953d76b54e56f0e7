using System.Data.Common;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Storage.Access;

/// <summary>How values of one type are read from a query and written to a binary COPY.</summary>
internal class Codec<T>
{
    public static Codec<T> Instance { get; } = (Codec<T>)Create();

    public virtual T Read(DbDataReader reader, int ordinal) => reader.GetFieldValue<T>(ordinal);

    public virtual void Write(NpgsqlBinaryImporter importer, T value) => importer.Write(value);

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
        if (type.IsEnum)
            return Activator.CreateInstance(typeof(EnumCodec<>).MakeGenericType(type))!;
        if (type == typeof(Tenor))
            return new TextCodec<Tenor>(Tenor.Parse, tenor => tenor.ToString());
        if (type == typeof(CurveTerm))
            return new TextCodec<CurveTerm>(CurveTerm.Parse, term => term.ToString());
        return type == typeof(double) ? new FiniteCodec() : new Codec<T>();
    }
}

internal class TextCodec<T>(Func<string, T> parse, Func<T, string> format) : Codec<T>
{
    public override T Read(DbDataReader reader, int ordinal) => parse(reader.GetString(ordinal));

    public override void Write(NpgsqlBinaryImporter importer, T value) => importer.Write(format(value));
}

internal sealed class EnumCodec<T>() : TextCodec<T>(Names.Parse<T>, Names.Name)
    where T : struct, Enum;

internal sealed class NullableCodec<T> : Codec<T?>
    where T : struct
{
    public override T? Read(DbDataReader reader, int ordinal) => Codec<T>.Instance.Read(reader, ordinal);

    public override void Write(NpgsqlBinaryImporter importer, T? value) => Codec<T>.Instance.Write(importer, value!.Value);
}

/// <summary>The last guard against a NaN or an infinity being stored.</summary>
internal sealed class FiniteCodec : Codec<double>
{
    public override void Write(NpgsqlBinaryImporter importer, double value) =>
        importer.Write(double.IsFinite(value) ? value : throw new ArithmeticException($"{value} cannot be stored as a number."));
}
