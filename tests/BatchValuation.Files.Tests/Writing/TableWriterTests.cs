using System.Text;
using System.Text.Json;
using BatchValuation.Files.Writing;
using BatchValuation.Valuation.Results;
using ClosedXML.Excel;

namespace BatchValuation.Files.Tests.Writing;

public class TableWriterTests
{
    private static readonly Table Sample = new(
        "prices",
        ["date", "id", "npv", "primary", "message"],
        [
            [new DateOnly(2020, 1, 16), "=1+1", -0.1 - 0.2, true, null],
        ]
    );

    [Fact]
    public void Write_Csv_KeepsFormulasAsTextAndDoublesExact() =>
        Assert.Equal(
            "date,id,npv,primary,message\n2020-01-16,'=1+1,-0.30000000000000004,true,\n",
            Encoding.UTF8.GetString(Write(ExportFormat.Csv).ToArray())
        );

    [Fact]
    public void Write_Json_HasTypedValues()
    {
        var row = JsonDocument.Parse(Write(ExportFormat.Json)).RootElement[0];

        Assert.Equal(
            ("2020-01-16", "=1+1", -0.1 - 0.2),
            (row.GetProperty("date").GetString(), row.GetProperty("id").GetString(), row.GetProperty("npv").GetDouble())
        );
        Assert.Equal(
            (JsonValueKind.True, JsonValueKind.Null),
            (row.GetProperty("primary").ValueKind, row.GetProperty("message").ValueKind)
        );
    }

    [Fact]
    public void Write_Xlsx_KeepsTextAsTextAndNumbersAsNumbers()
    {
        using var workbook = new XLWorkbook(Write(ExportFormat.Xlsx));
        var row = workbook.Worksheet("prices").Row(2);

        Assert.Equal((false, "=1+1"), (row.Cell(2).HasFormula, row.Cell(2).GetText()));
        Assert.Equal(-0.3, row.Cell(3).GetDouble(), 1e-15);
    }

    private static MemoryStream Write(ExportFormat format)
    {
        var stream = new MemoryStream();
        TableWriter.Write([Sample], format, stream);
        stream.Position = 0;
        return stream;
    }
}
